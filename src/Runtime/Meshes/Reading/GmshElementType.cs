namespace FormCompiler.Meshes.Reading;

/// <summary>One of Gmsh's kinds of element. A simplex lists its corners first, whatever its order.</summary>
internal sealed record GmshElementType(int Dimension, int NodeCount, string? UnsupportedName)
{
    private static readonly Dictionary<int, GmshElementType> Types = Tabulate(
        (0, null, [(15, 1)]),
        (1, null, [(1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11)]),
        (
            2,
            null,
            [
                (2, 3),
                (9, 6),
                (20, 9),
                (21, 10),
                (22, 12),
                (23, 15),
                (24, 15),
                (25, 21),
                (42, 28),
                (43, 36),
                (44, 45),
                (45, 55),
                (46, 66),
                (52, 18),
                (53, 21),
                (54, 24),
                (55, 27),
                (56, 30),
            ]
        ),
        (
            3,
            null,
            [
                (4, 4),
                (11, 10),
                (29, 20),
                (30, 35),
                (31, 56),
                (32, 22),
                (33, 28),
                (71, 84),
                (72, 120),
                (73, 165),
                (74, 220),
                (75, 286),
                (79, 34),
                (80, 40),
                (81, 46),
                (82, 52),
                (83, 58),
                (137, 16),
            ]
        ),
        (2, "quadrilaterals", [(3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)]),
        (3, "hexahedra", [(5, 8), (12, 27), (17, 20), (92, 64), (93, 125), (94, 216), (99, 32)]),
        (3, "prisms", [(6, 6), (13, 18), (18, 15), (90, 40), (91, 75)]),
        (3, "pyramids", [(7, 5), (14, 14), (19, 13), (118, 30), (119, 55)])
    );

    public static GmshElementType? Find(int number) => Types.GetValueOrDefault(number);

    private static Dictionary<int, GmshElementType> Tabulate(
        params (int Dimension, string? Name, (int Number, int Nodes)[] Orders)[] families
    ) =>
        families
            .SelectMany(
                family => family.Orders,
                (family, order) => (order.Number, new GmshElementType(family.Dimension, order.Nodes, family.Name))
            )
            .ToDictionary();
}
