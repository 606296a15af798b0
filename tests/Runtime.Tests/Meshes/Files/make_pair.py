"""Writes the files pair.*, with netCDF4 and meshio: a unit cube, and a prism that leans on its side x = 1."""
import meshio
import netCDF4
import numpy as np

SQUARE = [0, 0], [1, 0], [1, 1], [0, 1]
POINTS = np.array([[x, y, z] for z in (0, 1) for x, y in SQUARE] + [[2, 0, 0], [2, 0, 1]], float)
CUBE = np.array([[0, 1, 2, 3, 4, 5, 6, 7]])
PRISM = np.array([[1, 8, 2, 5, 9, 6]])


def write_exodus(path, kind):
    with netCDF4.Dataset(path, "w", format=kind) as file:

        def add(name, values, dtype="i4"):
            values = np.array(values, dtype)
            for length in values.shape:
                if f"n{length}" not in file.dimensions:
                    file.createDimension(f"n{length}", length)
            variable = file.createVariable(name, dtype, [f"n{length}" for length in values.shape])
            variable[:] = values
            return variable

        def add_names(name, names):
            add(name, [list(text.ljust(33, "\0")) for text in names], "S1")

        add("coord", POINTS.T, "f8")
        add("eb_prop1", [1, 2])
        add_names("eb_names", ["cube", ""])
        add("connect1", CUBE + 1).elem_type = "HEX8"
        add("connect2", PRISM + 1).elem_type = "wedge"
        add("ss_prop1", [7])
        add("elem_ss1", [1, 2])
        add("side_ss1", [6, 5])
        add("ns_prop1", [7, 8])
        add_names("ns_names", ["", "tip"])
        add("node_ns1", [1, 4, 5, 8])
        add("node_ns2", [10])


write_exodus("pair.exo", "NETCDF3_64BIT_OFFSET")
write_exodus("pair-hdf5.exo", "NETCDF4")

CELLS = [("hexahedron", CUBE), ("wedge", PRISM)]
for name in "pair.vtk", "pair.vtu":
    meshio.Mesh(POINTS, CELLS, cell_data={"material": [[1], [2]]}).write(name, binary=True)

med = meshio.Mesh(POINTS, CELLS, cell_data={"cell_tags": [np.array([-1]), np.array([-2])]})
med.cell_tags = {-1: ["all", "cube"], -2: ["all"]}
med.write("pair.med")
