"""Gmsh, meshio and VTK write meshes of every kind of element in their formats, and Mesh.Load finds the same body."""
import json
import math
import os
import subprocess
import unittest

import h5py
import meshio
import numpy as np
import vtk

# A quarter of a ring between the radii 1 and 2. As a solid it is 1 high.
SECTOR = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 3; Transfinite Curve{2, 4} = 7; Transfinite Surface{1};
"""
PLANE = 'Physical Surface("body", 7) = {1}; Physical Curve("rim", 8) = {2};'
SOLID = 'Physical Volume("body", 7) = {made[1]}; Physical Surface("rim", 8) = {made[3]};'
MODELS = {
    "triangle": PLANE,
    "quadrilateral": "Recombine Surface{1};" + PLANE,
    "tetrahedron": "made[] = Extrude{0, 0, 1}{Surface{1}; Layers{2};};" + SOLID,
    "prism": "made[] = Extrude{0, 0, 1}{Surface{1}; Layers{2}; Recombine;};" + SOLID,
    "hexahedron": "Recombine Surface{1}; made[] = Extrude{0, 0, 1}{Surface{1}; Layers{2}; Recombine;};" + SOLID,
    "pyramid": "Recombine Surface{1}; made[] = Extrude{0, 0, 1}{Surface{1};};"
    "Transfinite Curve{:} = 7; Transfinite Surface{:};" + SOLID,
}
PLANE_MODELS = "triangle", "quadrilateral"
VARIANTS = {
    "msh": ["", "Mesh.Binary = 1;"],
    "vtk": ["", "Mesh.Binary = 1;"],
    "bdf": [f"Mesh.BdfFieldFormat = {width};" for width in range(3)],
}

# The area and the outer rim of six straight sectors, and of the true ring, which parabolas follow to 1e-5.
BODY = {1: 9 * math.sin(math.pi / 12), 2: 0.75 * math.pi}
RIM = {1: 24 * math.sin(math.pi / 24), 2: math.pi}


def generate(model, order, is_incomplete, files):
    """Each file comes with the options for saving it. Gmsh's library keeps state, so its program does the work."""
    with open("model.geo", "w") as script:
        print(SECTOR + MODELS[model], file=script)
        print(f"Mesh.ElementOrder = {order}; Mesh.SecondOrderIncomplete = {int(is_incomplete)};", file=script)
        print("Mesh.SaveElementTagType = 2; Mesh 3;", file=script)
        for path, options in files.items():
            print(f'Mesh.Binary = 0; {options} Save "{path}";', file=script)
    subprocess.run(["gmsh", "model.geo", "-parse_and_exit"], capture_output=True, check=True)


def formats_of_gmsh(model, order, is_incomplete):
    """Gmsh leaves out, without a word, the elements for which it knows no name in a format."""
    if model == "pyramid":
        return ["msh", "vtk", "bdf"] if order == 1 else ["msh"]
    if order == 2 and not is_incomplete:
        return ["msh", "msh2", "vtk"]
    return ["msh", "inp", "bdf", "vtk", "unv"] + (["mesh"] if order == 1 and model != "prism" else [])


def load(paths):
    run = subprocess.run(["dotnet", os.environ["SAMPLES"], "load", *paths], capture_output=True, text=True, check=True)
    return [json.loads(line) for line in run.stdout.splitlines()]


class Formats(unittest.TestCase):
    def assert_bodies(self, files):
        """Each file comes with its model, its order, and the name or tag of its rim if the format keeps one."""
        for (path, model, order, rim), levels in zip(files, load([path for path, *_ in files]), strict=True):
            with self.subTest(path):
                self.assertIsInstance(levels, list)
                skin = 1.5 * RIM[order] + 2 + (0 if model in PLANE_MODELS else 2 * BODY[order])
                for regions in levels:
                    measures = {region["Tag"]: region["Measure"] for region in reversed(regions)}
                    measures.update({region["Name"]: region["Measure"] for region in regions})
                    self.assertAlmostEqual(measures["whole"], BODY[order], delta=1e-4)
                    self.assertAlmostEqual(measures["skin"], skin, delta=1e-3)
                    if rim is not None:
                        self.assertAlmostEqual(measures[rim], RIM[order], delta=1e-3)

    def test_files_of_gmsh(self):
        files = []
        for model in MODELS:
            for order, is_incomplete in (1, False), (2, False), (2, True):
                saved = {}
                for extension in formats_of_gmsh(model, order, is_incomplete):
                    for variant, options in enumerate(VARIANTS.get(extension, [""])):
                        path = f"{model}-{order}-{is_incomplete}-{variant}.{extension}"
                        saved[path] = options
                        files.append((path, model, order, 8 if extension in ("bdf", "vtk", "mesh") else "rim"))
                generate(model, order, is_incomplete, saved)
        self.assert_bodies(files)

    def test_files_of_meshio(self):
        files = []
        for model, order in [(model, 1) for model in MODELS] + [("triangle", 2), ("tetrahedron", 2), ("hexahedron", 2)]:
            generate(model, order, is_incomplete=model == "hexahedron", files={"source.msh": ""})
            source = meshio.read("source.msh")
            kinds = ("tri", "quad") if model in PLANE_MODELS else ("tet", "hex", "wed", "pyr")
            cells = [block for block in source.cells if block.type.startswith(kinds)]
            for extension in "vtu", "vtk", "xdmf", "med", "exo":
                # meshio keeps VTK's order of nodes in an Exodus hexahedron, which the format does not have.
                if (model, order, extension) != ("hexahedron", 2, "exo"):
                    path = f"meshio-{model}-{order}.{extension}"
                    meshio.Mesh(source.points, cells).write(path)
                    files.append((path, model, order, None))
        self.assert_bodies(files)

    def test_every_encoding_of_vtk(self):
        generate("hexahedron", 2, is_incomplete=False, files={"source.vtk": ""})
        reader = vtk.vtkUnstructuredGridReader()
        reader.SetFileName("source.vtk")
        reader.Update()
        settings = [
            (vtk.vtkUnstructuredGridWriter, ["SetFileTypeToASCII"]),
            (vtk.vtkUnstructuredGridWriter, ["SetFileTypeToBinary"]),
            (vtk.vtkXMLUnstructuredGridWriter, ["SetDataModeToAscii"]),
        ]
        for mode in ["SetDataModeToBinary"], ["EncodeAppendedDataOn"], ["EncodeAppendedDataOff"]:
            for compressor in "SetCompressorTypeToNone", "SetCompressorTypeToZLib":
                for header in [], ["SetHeaderTypeToUInt64", "SetByteOrderToBigEndian"]:
                    settings.append((vtk.vtkXMLUnstructuredGridWriter, [*mode, compressor, *header]))
        files = []
        for index, (kind, calls) in enumerate(settings):
            writer = kind()
            writer.SetInputData(reader.GetOutput())
            writer.SetFileName(f"encoding-{index}")
            for call in calls:
                getattr(writer, call)()
            writer.Write()
            files.append((f"encoding-{index}", "hexahedron", 2, 8))
        self.assert_bodies(files)

    def test_our_own_vtu_files(self):
        ball, regions = load(["ball.vtu", "regions-3.vtu"])
        measures = {region["Name"]: region["Measure"] for region in regions[0]}
        self.assertAlmostEqual(measures["west"], 0.5)
        [whole] = [region["Measure"] for region in ball[0] if region["Name"] == "whole"]
        self.assertAlmostEqual(whole, 4 * math.pi / 3, delta=1e-3)

    def test_xdmf_with_steps_colons_and_cubic_cells(self):
        # The second step is a triangle whose long side bulges by the parabola s (1 − s) (1, 1), which adds 1/3.
        thirds = np.array([[0, 0], [3, 0], [0, 3], [1, 0], [2, 0], [2, 1], [1, 2], [0, 2], [0, 1], [1, 1]]) / 3
        bent = thirds + thirds.prod(axis=1, keepdims=True)
        with h5py.File("steps.h5", "w") as file:
            file["a:b/points"] = np.array([thirds, bent])
            file["swapped"] = bent.astype(">f8")
        items = {
            "suffix": '<DataItem Format="HDF">steps.h5:/a:b/points|1 0 0:1 1 1:1 10 2:2 10 2</DataItem>',
            "slab": '<DataItem ItemType="HyperSlab"><DataItem>1 0 0 2 1 1 1 10 2</DataItem>'
            '<DataItem Format="HDF">steps.h5:/a:b/points</DataItem></DataItem>',
            "swapped": '<DataItem Format="HDF">steps.h5:/swapped</DataItem>',
        }
        for name, item in items.items():
            with open(f"{name}.xdmf", "w") as file:
                file.write(
                    f'<Xdmf><Domain><Grid><Geometry Type="XY">{item}</Geometry><Topology Type="Triangle_10">'
                    "<DataItem>0 1 2 3 4 5 6 7 8 9</DataItem></Topology></Grid></Domain></Xdmf>"
                )
        *found, refusal = load([f"{name}.xdmf" for name in items])
        for levels in found:
            self.assertAlmostEqual(levels[0][-1]["Measure"], 5 / 6)
        self.assertIn("Byte order", refusal)

    def test_a_time_series_of_meshio_has_regions(self):
        with meshio.xdmf.TimeSeriesWriter("series.xdmf") as writer:
            writer.write_points_cells(np.eye(3)[:, :2], [("triangle", np.array([[0, 1, 2]]))])
            writer.write_data(0.0, cell_data={"material": [np.array([5])], "heat": [np.array([1.0])]})
        [levels] = load(["series.xdmf"])
        self.assertIn({"Name": None, "Tag": 5, "Measure": 0.5}, levels[0])
