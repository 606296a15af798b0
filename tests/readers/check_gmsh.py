"""Gmsh reads our meshes and writes them again, and meshio finds the same regions before and after."""
import collections
import math
import subprocess
import unittest

import gmsh
import meshio
import numpy as np

from samples import AWKWARD_NAME

CELL_MEASURES = {"west": 0.5, AWKWARD_NAME.replace('"', "'"): 0.5, "(cells in no region)": 0.25}
FACET_MEASURES = {"left": 1, "right": 1, "inner wall": 1, "ends": 2}


def measure(corners):
    edges = corners[1:] - corners[0]
    return math.sqrt(np.linalg.det(edges @ edges.T)) / math.factorial(len(edges))


def region_measure(mesh, name):
    blocks = zip(mesh.cells, mesh.cell_sets[name])
    return sum(measure(mesh.points[cell]) for block, members in blocks for cell in block.data[members])


def convert(path, version):
    target = f"{version}-{path}"
    run = subprocess.run(["gmsh", path, "-save", "-format", version, "-o", target], capture_output=True, text=True)
    assert run.returncode == 0 and "Error" not in run.stderr and "Warning" not in run.stderr, run.stderr
    return target


class Gmsh(unittest.TestCase):
    def assert_measures(self, found):
        for name, expected in {**CELL_MEASURES, **FACET_MEASURES}.items():
            self.assertAlmostEqual(found[name], expected, msg=name)

    def test_version_4_keeps_overlapping_regions(self):
        for dimension in 1, 2, 3:
            for path in f"regions-{dimension}.msh", convert(f"regions-{dimension}.msh", "msh41"):
                mesh = meshio.read(path)
                self.assert_measures({name: region_measure(mesh, name) for name in mesh.field_data})

    def test_version_2_lists_a_cell_once_for_each_region(self):
        for dimension in 1, 2, 3:
            mesh = meshio.read(convert(f"regions-{dimension}.msh", "msh22"))
            found = collections.Counter()
            for block, tags in zip(mesh.cells, mesh.cell_data["gmsh:physical"]):
                for cell, tag in zip(block.data, tags):
                    found[tag, len(cell) - 1] += measure(mesh.points[cell])
            self.assert_measures({name: found[tuple(key)] for name, key in mesh.field_data.items()})
            self.assertAlmostEqual(found[70, dimension], 0.25)

    def test_region_0_survives_beside_region_1(self):
        mesh = meshio.read(convert("zero.msh", "msh41"))
        self.assertAlmostEqual(region_measure(mesh, "0"), 0.5)
        self.assertNotEqual(mesh.field_data["0"][0], 1)

    def test_cells_are_positive_and_boundary_facets_face_outward(self):
        for dimension in 2, 3:
            mesh = meshio.read(f"regions-{dimension}.msh")
            for corners in (mesh.points[cell, :dimension] for block in mesh.cells for cell in block.data):
                if len(corners) == dimension:
                    # A facet faces outward if it makes a positive cell with the centre of the domain.
                    corners = np.vstack([np.full(dimension, 0.5), corners])
                self.assertGreater(np.linalg.det(corners[1:] - corners[0]), -1e-12)

    def test_gmsh_finds_the_volume_of_curved_cells(self):
        gmsh.initialize()
        self.addCleanup(gmsh.finalize)
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open("ball.msh")
        [kind] = gmsh.model.mesh.getElementTypes(3)
        points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss10")
        determinants = gmsh.model.mesh.getJacobians(kind, points)[1]
        volume = (determinants.reshape(-1, len(weights)) @ weights).sum()
        self.assertAlmostEqual(volume, 4 * math.pi / 3, delta=2e-3)
