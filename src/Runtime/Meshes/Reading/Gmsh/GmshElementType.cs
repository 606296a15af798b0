using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>Gmsh's numbers for the types of element.</summary>
internal static class GmshElementType
{
    private const string Hexahedron20 = "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67";
    private const string Prism15 = "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45";
    private const string Pyramid13 = "0 1 2 3 4 01 03 04 12 14 23 24 34";

    /// <summary>[dimension][order − 1].</summary>
    private static readonly int[][] Simplices =
    [
        [15],
        [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
        [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
        [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    ];

    /// <summary>[dimension − 2][order − 3]: the triangles and tetrahedra that have nodes on their edges only.</summary>
    private static readonly int[][] IncompleteSimplices =
    [
        [20, 22, 24, 52, 53, 54, 55, 56],
        [137, 32, 33, 79, 80, 81, 82, 83],
    ];

    private static readonly Dictionary<int, ElementType> Types = Tabulate();

    public static ElementType? Find(int number) => Types.GetValueOrDefault(number);

    /// <summary>Gmsh's number for the complete simplex of a dimension and an order.</summary>
    public static int NumberOf(int dimension, int order) => Simplices[dimension][dimension == 0 ? 0 : order - 1];

    private static Dictionary<int, ElementType> Tabulate()
    {
        var types = new Dictionary<int, ElementType>
        {
            [3] = ElementType.Linear(Quadrilateral),
            [5] = ElementType.Linear(Hexahedron),
            [6] = ElementType.Linear(Prism),
            [7] = ElementType.Linear(Pyramid),
            [16] = UsualTypes.Quadrilateral8,
            [10] = UsualTypes.Quadrilateral9,
            [17] = ElementType.Of(Hexahedron, Hexahedron20),
            [12] = ElementType.Of(Hexahedron, Hexahedron20 + " 0123 0145 0347 1256 2367 4567 01234567"),
            [18] = ElementType.Of(Prism, Prism15),
            [13] = ElementType.Of(Prism, Prism15 + " 0134 0235 1245"),
            [19] = ElementType.Of(Pyramid, Pyramid13),
            [14] = ElementType.Of(Pyramid, Pyramid13 + " 0123"),
        };
        foreach (var (dimension, numbers) in Simplices.Index())
        {
            foreach (var (index, number) in numbers.Index())
            {
                types.Add(number, ElementType.Lagrange(NodeNumbering.Gmsh, dimension, order: index + 1));
            }
        }

        foreach (var (row, numbers) in IncompleteSimplices.Index())
        {
            foreach (var (index, number) in numbers.Index())
            {
                types.Add(number, ElementType.Lagrange(NodeNumbering.Gmsh, row + 2, index + 3, isComplete: false));
            }
        }

        // Of these, which are above order 2, only the corners can be read.
        AddCornersOnly(Quadrilateral, [(36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)]);
        AddCornersOnly(Hexahedron, [(92, 64), (93, 125), (94, 216), (99, 32)]);
        AddCornersOnly(Prism, [(90, 40), (91, 75)]);
        AddCornersOnly(Pyramid, [(118, 30), (119, 55)]);
        return types;

        void AddCornersOnly(ElementKind kind, (int Number, int NodeCount)[] family)
        {
            foreach (var (number, nodeCount) in family)
            {
                types.Add(number, ElementType.CornersOnly(kind, nodeCount));
            }
        }
    }
}
