using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>One of XDMF's kinds of cell.</summary>
/// <param name="Names">What a topology of this kind alone may call it.</param>
/// <param name="Code">The number that stands for it in a mixed topology, if there is one.</param>
/// <param name="Element">Its nodes. Where the file gives their number, this is the case with the fewest.</param>
/// <param name="HasOwnCount">Whether the file gives the number of nodes.</param>
internal sealed record XdmfCellType(string[] Names, int? Code, ElementType Element, bool HasOwnCount = false)
{
    private static readonly XdmfCellType[] Types =
    [
        new(["Polyvertex"], Code: 1, ElementType.Linear(ElementKind.Point), HasOwnCount: true),
        new(["Polyline"], Code: 2, ElementType.Linear(Line), HasOwnCount: true),
        new(["Polygon"], Code: 3, ElementType.Linear(Triangle), HasOwnCount: true),
        new(["Triangle"], Code: 4, ElementType.Linear(Triangle)),
        new(["Quadrilateral"], Code: 5, ElementType.Linear(Quadrilateral)),
        new(["Tetrahedron"], Code: 6, ElementType.Linear(Tetrahedron)),
        new(["Pyramid"], Code: 7, ElementType.Linear(Pyramid)),
        new(["Wedge"], Code: 8, ElementType.Linear(Prism)),
        new(["Hexahedron"], Code: 9, ElementType.Linear(Hexahedron)),
        new(["Edge_3"], Code: 34, UsualTypes.Line3),
        new(["Quadrilateral_9", "Quad_9"], Code: 35, UsualTypes.Quadrilateral9),
        new(["Triangle_6", "Tri_6"], Code: 36, UsualTypes.Triangle6),
        new(["Quadrilateral_8", "Quad_8"], Code: 37, UsualTypes.Quadrilateral8),
        new(["Tetrahedron_10", "Tet_10"], Code: 38, UsualTypes.Tetrahedron10),
        new(["Pyramid_13"], Code: 39, UsualTypes.Pyramid13),
        new(["Wedge_15"], Code: 40, UsualTypes.Prism15),
        new(["Wedge_18"], Code: 41, UsualTypes.Prism18),
        new(["Hexahedron_20", "Hex_20"], Code: 48, UsualTypes.Hexahedron20),
        new(["Hexahedron_27", "Hex_27"], Code: 50, VtkCellTypes.Hexahedron27),
        // DOLFINx writes cubic cells in the order of VTK.
        new(["Edge_4"], Code: null, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 1, order: 3)),
        new(["Triangle_10"], Code: null, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 2, order: 3)),
        new(["Tetrahedron_20"], Code: null, ElementType.Lagrange(NodeNumbering.Vtk, dimension: 3, order: 3)),
    ];

    public int Dimension => Element.Kind.Dimension;

    public static XdmfCellType? Named(string name) =>
        Array.Find(Types, type => type.Names.Contains(name, StringComparer.OrdinalIgnoreCase));

    // This runs for each cell of a mixed topology, where a predicate would be allocated every time.
    public static XdmfCellType? WithCode(double code)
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
