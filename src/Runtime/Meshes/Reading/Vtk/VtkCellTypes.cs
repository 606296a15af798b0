using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>VTK's numbers for the types of cell.</summary>
internal static class VtkCellTypes
{
    public const int PolyVertex = 2;
    public const int PolyLine = 4;
    public const int TriangleStrip = 6;
    public const int Polygon = 7;

    private const int LagrangeCurve = 68;
    private const int LagrangeTriangle = 69;
    private const int LagrangeTetrahedron = 71;
    private const int HighestOrder = 10;

    public static readonly ElementType Hexahedron27 = ElementType.Of(
        Hexahedron,
        UsualTypes.Hexahedron20Nodes + " 0347 1256 0145 2367 0123 4567 01234567"
    );

    private static readonly Dictionary<(int Number, int NodeCount), ElementType> Types = Tabulate();

    /// <summary>
    /// The type of a cell with so many nodes. For a chain or a strip it is that of each link, which has fewer.
    /// </summary>
    public static ElementType? Find(int number, int nodeCount) =>
        number switch
        {
            PolyVertex => ElementType.Linear(ElementKind.Point),
            PolyLine => ElementType.Linear(Line),
            TriangleStrip => ElementType.Linear(Triangle),
            _ => Types.GetValueOrDefault((number, nodeCount)),
        };

    private static Dictionary<(int, int), ElementType> Tabulate()
    {
        List<(int Number, ElementType Type)> types =
        [
            (1, ElementType.Linear(ElementKind.Point)),
            (3, ElementType.Linear(Line)),
            (5, ElementType.Linear(Triangle)),
            (Polygon, ElementType.Linear(Triangle)),
            (Polygon, ElementType.Linear(Quadrilateral)),
            (8, UsualTypes.GridQuadrilateral),
            (9, ElementType.Linear(Quadrilateral)),
            (10, ElementType.Linear(Tetrahedron)),
            (11, UsualTypes.GridHexahedron),
            (12, ElementType.Linear(Hexahedron)),
            (13, ElementType.Linear(Prism)),
            (14, ElementType.Linear(Pyramid)),
            (21, UsualTypes.Line3),
            (22, UsualTypes.Triangle6),
            (23, UsualTypes.Quadrilateral8),
            (24, UsualTypes.Tetrahedron10),
            (25, UsualTypes.Hexahedron20),
            (26, UsualTypes.Prism15),
            (27, UsualTypes.Pyramid13),
            (28, UsualTypes.Quadrilateral9),
            (29, Hexahedron27),
            (32, UsualTypes.Prism18),
            (34, UsualTypes.Triangle7),
            // Lagrange quadrilaterals, hexahedra and prisms, as far as their nodes are in the usual order.
            (70, ElementType.Linear(Quadrilateral)),
            (70, UsualTypes.Quadrilateral9),
            (72, ElementType.Linear(Hexahedron)),
            (73, ElementType.Linear(Prism)),
        ];
        for (var order = 1; order <= HighestOrder; order++)
        {
            types.Add((LagrangeCurve, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 1, order)));
            types.Add((LagrangeTriangle, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 2, order)));
            types.Add((LagrangeTetrahedron, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 3, order)));
        }

        return types.ToDictionary(entry => (entry.Number, entry.Type.NodeCount), entry => entry.Type);
    }
}
