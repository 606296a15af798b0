using FormCompiler.Elements;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// One of Gmsh's kinds of element. A simplex lists its corners first, whatever its order. The other kinds are known
/// only so that they can be counted and refused, by the plural that is their <see cref="UnsupportedName"/>.
/// </summary>
internal sealed record GmshElementType(int Dimension, int NodeCount, string? UnsupportedName)
{
    private static readonly Dictionary<int, GmshElementType> Types = Tabulate();

    /// <summary>
    /// Where the nodes of a triangle or tetrahedron of higher order lie, and null for any other element.
    /// </summary>
    public NodeLayout? Layout =>
        UnsupportedName is null && Dimension >= 2 && NodeCount > Dimension + 1 ? field ??= FindLayout() : null;

    /// <summary>Whether the element has nodes on its edges only.</summary>
    private bool IsIncomplete { get; init; }

    public static GmshElementType? Find(int number) => Types.GetValueOrDefault(number);

    /// <summary>Gmsh's number for the complete simplex of a dimension and an order.</summary>
    public static int NumberOf(int dimension, int order) =>
        Types
            .First(type =>
                type.Value is { UnsupportedName: null, IsIncomplete: false }
                && type.Value.Dimension == dimension
                && type.Value.NodeCount == Lattice.Count(dimension, order)
            )
            .Key;

    private NodeLayout FindLayout()
    {
        var edgeCount = ReferenceCell.Entities(Dimension, 1).Length;
        var order = IsIncomplete
            ? (NodeCount - Dimension - 1) / edgeCount + 1
            : Enumerable.Range(1, NodeCount).First(order => Lattice.Count(Dimension, order) == NodeCount);
        return new NodeLayout(NodeNumbering.Gmsh, Dimension, order, isComplete: !IsIncomplete);
    }

    /// <summary>Each pair is Gmsh's number for a type, and its number of nodes.</summary>
    private static Dictionary<int, GmshElementType> Tabulate()
    {
        var types = new Dictionary<int, GmshElementType>();

        // The point, and lines, triangles and tetrahedra of the orders 1 to 10.
        Add(0, [(15, 1)]);
        Add(1, [(1, 2), (8, 3), (26, 4), (27, 5), (28, 6), (62, 7), (63, 8), (64, 9), (65, 10), (66, 11)]);
        Add(2, [(2, 3), (9, 6), (21, 10), (23, 15), (25, 21), (42, 28), (43, 36), (44, 45), (45, 55), (46, 66)]);
        Add(3, [(4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (71, 84), (72, 120), (73, 165), (74, 220), (75, 286)]);

        // Triangles and tetrahedra of the orders 3 to 10 that have nodes on their edges only.
        Add(2, [(20, 9), (22, 12), (24, 15), (52, 18), (53, 21), (54, 24), (55, 27), (56, 30)], isIncomplete: true);
        Add(3, [(137, 16), (32, 22), (33, 28), (79, 34), (80, 40), (81, 46), (82, 52), (83, 58)], isIncomplete: true);

        Add(
            2,
            [(3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)],
            "quadrilaterals"
        );
        Add(3, [(5, 8), (12, 27), (17, 20), (92, 64), (93, 125), (94, 216), (99, 32)], "hexahedra");
        Add(3, [(6, 6), (13, 18), (18, 15), (90, 40), (91, 75)], "prisms");
        Add(3, [(7, 5), (14, 14), (19, 13), (118, 30), (119, 55)], "pyramids");
        return types;

        void Add(
            int dimension,
            (int Number, int NodeCount)[] family,
            string? unsupportedName = null,
            bool isIncomplete = false
        )
        {
            foreach (var (number, nodeCount) in family)
            {
                types.Add(
                    number,
                    new GmshElementType(dimension, nodeCount, unsupportedName) { IsIncomplete = isIncomplete }
                );
            }
        }
    }
}
