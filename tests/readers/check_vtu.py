"""VTK interpolates inside the cells, which gives the exact functions only if nodes and values are in its order."""
import json
import pathlib
import unittest
from xml.etree import ElementTree

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

from samples import AWKWARD_NAME

EXACT = {
    "line.vtu": {"u": lambda x, y, z: [x**3 - x], "dual u": lambda x, y, z: [1]},
    "solid.vtu": {"u": lambda x, y, z: [x * x * y * z + y * z * z + x], "dual u": lambda x, y, z: [1]},
    "families-2.vtu": {
        "u": lambda x, y, z: [x * x * y + y],
        "d": lambda x, y, z: [y + (x < 0.5)],
        "q": lambda x, y, z: [x * x + y, x * y, 0],
        "e": lambda x, y, z: [1 - y * y, x * y, 0],
        "s": lambda x, y, z: [x, 2 * y, 0, 3, x - y, 0, 0, 0, 0],
    },
    "families-3.vtu": {
        "s": lambda x, y, z: [x, y, z, 1, 2, 3, 4 - x, 5 - y, 6 - z],
        "e": lambda x, y, z: [z - y * y, x * y, x],
    },
}


def read(path):
    messages = vtk.vtkStringOutputWindow()
    vtk.vtkOutputWindow.SetInstance(messages)
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    assert not messages.GetOutput(), messages.GetOutput()
    assert reader.GetOutput().GetNumberOfCells() > 0
    return reader.GetOutput()


def cells(grid):
    """Each cell with the numbers of its points, and the positions of its corners."""
    points = vtk_to_numpy(grid.GetPoints().GetData())
    for index in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(index)
        numbers = [cell.GetPointId(k) for k in range(cell.GetNumberOfPoints())]
        yield cell, numbers, points[numbers[:cell.GetCellDimension() + 1]]


class Vtu(unittest.TestCase):
    def test_vtk_interpolates_the_exact_functions(self):
        inside = np.array([0.13, 0.29, 0.37])
        for path, functions in EXACT.items():
            grid = read(path)
            for cell, numbers, corners in cells(grid):
                dimension = len(corners) - 1
                weights = [0.0] * len(numbers)
                cell.InterpolateFunctions([*inside[:dimension], 0, 0][:3], weights)
                position = corners[0] + inside[:dimension] @ (corners[1:] - corners[0])
                for name, exact in functions.items():
                    values = vtk_to_numpy(grid.GetPointData().GetArray(name))[numbers]
                    np.testing.assert_allclose(weights @ values, exact(*position), atol=1e-8, err_msg=f"{path} {name}")

    def test_curved_cells_reach_the_sphere_and_carry_the_function(self):
        grid = read("ball.vtu")
        points = vtk_to_numpy(grid.GetPoints().GetData())
        values = vtk_to_numpy(grid.GetPointData().GetArray("u"))
        on_sphere = 0
        for cell, numbers, _ in cells(grid):
            for inside in [0.2, 0.3, 0.5], [0, 0.3, 0.4], [0.3, 0, 0.4], [0.3, 0.4, 0]:
                weights = [0.0] * len(numbers)
                cell.InterpolateFunctions(inside, weights)
                x, y, z = weights @ points[numbers]
                on_sphere += abs(x * x + y * y + z * z - 1) < 1e-3
                self.assertAlmostEqual(weights @ values[numbers], x * x * y * z + y * z * z + x, delta=1e-3)
        self.assertEqual(on_sphere, 32)

    def test_cells_are_positive_and_fill_the_unit_cube(self):
        for path in [*EXACT, "membrane.vtu", "regions-1.vtu", "regions-2.vtu", "regions-3.vtu"]:
            edges = [(corners[1:] - corners[0])[:, :len(corners) - 1] for _, _, corners in cells(read(path))]
            determinants = np.linalg.det(edges)
            self.assertGreater(determinants.min(), 0, path)
            self.assertAlmostEqual(determinants.sum(), [1, 2, 6][len(edges[0]) - 1])

    def test_constants_and_regions_are_cell_data(self):
        grid = read("families-2.vtu")
        centres = np.array([corners.mean(axis=0) for _, _, corners in cells(grid)])
        np.testing.assert_allclose(vtk_to_numpy(grid.GetCellData().GetArray("c")), centres, atol=1e-12)
        np.testing.assert_allclose(vtk_to_numpy(grid.GetCellData().GetArray("r")), 2.5)
        members = vtk_to_numpy(grid.GetCellData().GetArray(f"region 2: {AWKWARD_NAME}"))
        np.testing.assert_array_equal(members, abs(centres[:, 0] - 0.5) < 0.25)

    def test_meshio_reads_what_vtk_reads(self):
        for path in [*EXACT, "membrane.vtu", "large.vtu"]:
            grid = read(path)
            mesh = meshio.read(path)
            np.testing.assert_array_equal(mesh.points, vtk_to_numpy(grid.GetPoints().GetData()))
            connectivity = vtk_to_numpy(grid.GetCells().GetConnectivityArray())
            np.testing.assert_array_equal(mesh.cells[0].data.ravel(), connectivity)
            self.assertEqual(len(mesh.point_data), grid.GetPointData().GetNumberOfArrays())
            for name, values in mesh.point_data.items():
                np.testing.assert_array_equal(values, vtk_to_numpy(grid.GetPointData().GetArray(name)))

    def test_the_series_holds_the_levels(self):
        levels = json.loads(pathlib.Path("membrane.json").read_text())["levels"]
        steps = list(ElementTree.parse("levels.pvd").iter("DataSet"))
        self.assertEqual([float(step.get("timestep")) for step in steps], [level["level"] for level in levels])
        for step, level in zip(steps, levels):
            grid = read(step.get("file"))
            self.assertEqual(grid.GetFieldData().GetArray("goal value").GetValue(0), level["value"])
            indicators = vtk_to_numpy(grid.GetCellData().GetArray("error indicator"))
            np.testing.assert_allclose(indicators.sum(), level["indicatorSum"])
