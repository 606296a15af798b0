namespace FormCompiler.Meshes.Reading;

/// <summary>One of XDMF's kinds of cell: its names, its code in a mixed topology, and its number of nodes, which is 0 where the file gives it.</summary>
internal sealed record XdmfCellType(
    string[] Names,
    int Code,
    int Dimension,
    int NodeCount,
    string? UnsupportedName = null
)
{
    private static readonly XdmfCellType[] Types =
    [
        new(["Polyvertex"], 1, 0, 0),
        new(["Polyline"], 2, 1, 0),
        new(["Edge_3"], 34, 1, 3),
        new(["Polygon"], 3, 2, 0),
        new(["Triangle"], 4, 2, 3),
        new(["Triangle_6", "Tri_6"], 36, 2, 6),
        new(["Tetrahedron"], 6, 3, 4),
        new(["Tetrahedron_10", "Tet_10"], 38, 3, 10),
        new(["Quadrilateral"], 5, 2, 4, "quadrilaterals"),
        new(["Quadrilateral_8", "Quad_8"], 37, 2, 8, "quadrilaterals"),
        new(["Quadrilateral_9", "Quad_9"], 35, 2, 9, "quadrilaterals"),
        new(["Pyramid"], 7, 3, 5, "pyramids"),
        new(["Wedge"], 8, 3, 6, "prisms"),
        new(["Hexahedron"], 9, 3, 8, "hexahedra"),
        new(["Hexahedron_20", "Hex_20"], 48, 3, 20, "hexahedra"),
        new(["Hexahedron_27", "Hex_27"], 50, 3, 27, "hexahedra"),
    ];

    public static XdmfCellType? Find(string name) =>
        Array.Find(Types, type => type.Names.Contains(name, StringComparer.OrdinalIgnoreCase));

    public static XdmfCellType? Find(double code)
    {
        foreach (var type in Types)
        {
            if (type.Code == code)
            {
                return type;
            }
        }

        return null;
    }
}
