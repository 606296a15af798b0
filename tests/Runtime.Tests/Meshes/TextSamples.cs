namespace Runtime.Tests.Meshes;

/// <summary>A small mesh in each of the engineers' text formats, which uses as much of the format as it can.</summary>
internal static class TextSamples
{
    /// <summary>Two unit cubes. The second is turned about z, to 2 &lt; x &lt; 3 and 0 &lt; y &lt; 1.</summary>
    public const string Abaqus = """
        *Heading
        Two blocks, one of them turned
        ** A comment
        *Part, name=Block
        *Node, nset=Base
        1, 0., 0., 0.
        2, 1., 0., 0.
        3, 1., 1., 0.
        4, 0., 1.
        *System
        0., 0., 1.D0
        *Node
        5, 0., 0., 0.
        6, 1., 0., 0.
        7, 1., 1., 0.
        8, 0., 1., 0.
        *Element,
         type=C3D8R, elset=Solid
        10, 1, 2, 3, 4,
        5, 6, 7, 8
        *End Part
        *Assembly, name=Assembly
        *Instance, name=A, part=Block
        *End Instance
        *Instance, name=B, part=Block
        0., -3., 0.
        0., 0., 0., 0., 0., 1., 90.
        *End Instance
        *Elset, elset=_Side_S4, internal, instance=A, generate
        1, 1000000000000, 1
        *Surface, type=ELEMENT, name="côté droit"
        _side_s4, S4
        *Surface, name=Skin
        B.Solid,
        *Nset, nset=Pin
        B.7,
        *End Assembly
        *Step
        *Node Output
        U
        *End Step

        """;

    /// <summary>A cube in small, large and free fields, with a pyramid on it and a cylindrical system.</summary>
    public const string Nastran = """
        SOL 101
        CEND
        INCLUDE 'absent.dat'
        BEGIN BULK
        $HMNAME PROP                   5"côté droit" 4
        CHEXA   1       3       1       2       3       4       5       6       +A
        +A      7       8
        CPYRAM,2,4,5,6,7,8,9
        CQUAD4	3	5	2	3	7	6
        CBAR    4       6       1       2       0.      0.      1.
        GRID    1               0.      0.      0.
        GRID    2               1.      0.      0.      $ A comment
        GRID    3               10.-1   .1+1    0.
        GRID*   4                               0.              1.0D0           *G
        *G      0.
        GRID*,5,,0.,0.,*
        *,1.
        GRID,6,7,1.,0.,0.
        GRID,7,,1.,1.,1.
        GRID,8,7,1.,90.,0.
        GRID,9,,.5,.5,4.
        CORD2C,7,,0.,0.,1.,0.,0.,2.,
        ,1.,0.,1.
        ENDDATA

        """;

    /// <summary>The unit square as a pixel, a triangle beside it, and a line.</summary>
    public const string Vtk = """
        # vtk DataFile Version 3.0

        ASCII
        DATASET UNSTRUCTURED_GRID
        FIELD FieldData 1
        TIME 1 1 double
        0.5
        POINTS 5 float
        0 0 0 1 0 0 0 1 0 1 1 0 2 0 0
        METADATA
        INFORMATION 0

        CELLS 3 12
        4 0 1 2 3
        3 1 4 3
        2 0 2
        CELL_TYPES 3
        8 5 3
        POINT_DATA 5
        VECTORS u double
        0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
        CELL_DATA 3
        SCALARS stress float 1
        LOOKUP_TABLE default
        1 2 3
        SCALARS material int
        LOOKUP_TABLE default
        3 4 5

        """;

    /// <summary>The same in XML, with the material in base 64.</summary>
    public const string Vtu = """
        <VTKFile type="UnstructuredGrid" byte_order="BigEndian"><UnstructuredGrid>
        <Piece NumberOfPoints="5" NumberOfCells="3">
        <Points><DataArray type="Float32" format="ascii">0 0 0 1 0 0 0 1 0 1 1 0 2 0 0</DataArray></Points>
        <Cells>
        <DataArray type="Int32" Name="connectivity">0 1 2 3 1 4 3 0 2</DataArray>
        <DataArray type="Int32" Name="offsets">4 7 9</DataArray>
        <DataArray type="UInt8" Name="types">8 5 3</DataArray>
        </Cells>
        <CellData><DataArray type="Int16" Name="material" format="binary">AAAABg==AAMABAAF</DataArray></CellData>
        </Piece></UnstructuredGrid></VTKFile>
        """;

    /// <summary>A triangle whose long side is a parabola that adds 1/3 to its area, and a line.</summary>
    public const string Unv = """
            -1
           164
                 1  SI                 2
          1.0D+00  1.0D+00  1.0D+00
            -1
            -1
          2411
                 1         1         1        11
           0.0D+00   0.0D+00   0.0D+00
                 2         1         1        11
           5.0D-01   0.0D+00   0.0D+00
                 3         1         1        11
           1.0D+00   0.0D+00   0.0D+00
                 4         1         1        11
           7.5D-01   7.5D-01   0.0D+00
                 5         1         1        11
           0.0D+00   1.0D+00   0.0D+00
                 6         1         1        11
           0.0D+00   5.0D-01   0.0D+00
            -1
            -1
          2412
                 1        22         5         1         7         3
                 0         1         1
                 1         2         3
                 2        42         3         1         7         6
                 1         2         3         4         5         6
            -1
            -1
          2467
                 5         0         0         0         0         0         0         1
        côté droit
                 8         1         0         0
                 6         0         0         0         0         0         0         1
        tip
                 7         5         0         0
            -1

        """;

    /// <summary>The rectangle of 2 by 1 in the plane y = 7.</summary>
    public const string Medit = """
        # A comment
        MeshVersionFormatted 2
        Dimension
        3
        Vertices 4
        0 7 0 1
        2 7 0 1
        2 7 1 1
        0 7 1 1
        Corners 1 2
        Edges 2
        1 2 5
        2 3 0
        Quadrilaterals 1
        1 2 3 4 0
        End

        """;

    /// <summary>The triangle of the UNV sample.</summary>
    public const string Comsol = """
        # Made by hand
        0 1
        2 # number of tags
        5 mesh1
        4 sel1
        2 # number of types
        3 obj
        3 obj
        0 0 1
        4 Mesh # class
        4 # version
        2 # sdim
        6 # number of mesh vertices
        0 # lowest mesh vertex index
        0 0
        1 0
        0 1
        0.5 0
        0 0.5
        0.75 0.75
        2 # number of element types
        4 edg2 # type name
        3
        1
        0 1 3
        1
        0
        4 tri2 # type name
        6
        1
        0 1 2 3 4 5
        1
        1
        0 0 1
        9 Selection # class
        0 # version
        10 côté droit # label
        5 mesh1
        1 # dimension
        1 # number of entities
        0

        """;
}
