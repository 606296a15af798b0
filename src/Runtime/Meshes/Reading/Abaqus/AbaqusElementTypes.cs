using System.Text.RegularExpressions;
using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>The names of Abaqus's elements, and the numbers of their faces.</summary>
internal static partial class AbaqusElementTypes
{
    private static readonly Dictionary<ElementKind, int[][]> FacesByKind = new()
    {
        [Line] = Line.Faces,
        [Triangle] = Triangle.Faces,
        [Quadrilateral] = Quadrilateral.Faces,
        [Tetrahedron] = ElementKinds.CornerLists("012 031 132 230"),
        [Pyramid] = ElementKinds.CornerLists("0123 041 142 243 340"),
        [Prism] = ElementKinds.CornerLists("012 354 0341 1452 2530"),
        [Hexahedron] = ElementKinds.CornerLists("0123 4765 0451 1562 2673 3740"),
    };

    private static readonly ElementType Hexahedron27 = ElementType.Of(
        Hexahedron,
        UsualTypes.Hexahedron20Nodes + " 01234567 0123 4567 0145 1256 2367 0347"
    );

    /// <summary>The corners of the faces S1, S2 and so on.</summary>
    public static int[][] FacesOf(ElementKind kind) => FacesByKind[kind];

    /// <summary>
    /// Whether the element is a mass, a spring, a rigid facet or the like, which fills no part of a body.
    /// </summary>
    public static bool IsDiscrete(string name) => Discrete().IsMatch(name);

    /// <summary>A name is a family, a number of nodes, and letters that do not change the nodes.</summary>
    public static ElementType? Find(string name)
    {
        var groups = Continuum().Match(name).Groups;
        return (groups["solid"].Value, groups["plane"].Value, groups["line"].Value, groups["beam"].Value) switch
        {
            ("4", _, _, _) => ElementType.Linear(Tetrahedron),
            ("5", _, _, _) => ElementType.Linear(Pyramid),
            ("6", _, _, _) => ElementType.Linear(Prism),
            ("8", _, _, _) => ElementType.Linear(Hexahedron),
            ("10", _, _, _) => UsualTypes.Tetrahedron10,
            ("13", _, _, _) => UsualTypes.Pyramid13,
            ("15", _, _, _) => UsualTypes.Prism15,
            ("20", _, _, _) => UsualTypes.Hexahedron20,
            ("27", _, _, _) => Hexahedron27,
            (_, "3", _, _) => ElementType.Linear(Triangle),
            (_, "4", _, _) => ElementType.Linear(Quadrilateral),
            (_, "6" or "65", _, _) => UsualTypes.Triangle6,
            (_, "8", _, _) => UsualTypes.Quadrilateral8,
            (_, "9", _, _) => UsualTypes.Quadrilateral9,
            (_, _, "2", _) or (_, _, _, "1" or "3") => ElementType.Linear(Line),
            (_, _, "3", _) or (_, _, _, "2") => UsualTypes.Line3InSequence,
            _ => null,
        };
    }

    [GeneratedRegex(
        "^(((A|D|DC|EM|E|F)?C3D|Q3D|COH3D|SC|CSS)(?<solid>[0-9]+)"
            + "|(CPS|CPEG?|CG?AX|(A|D|DC|EM)C(2D|AX)|COH(2D|AX)|D?S|STRI|S?F?M3D|WARP2D)(?<plane>[0-9]+)"
            + "|(T[23]D|(A|D|DC)C1D)(?<line>[0-9]+)"
            + "|(B[23]|PIPE[23]|D?SAX|MG?AX)(?<beam>[0-9]))([A-Z][A-Z0-9]*)?$"
    )]
    private static partial Regex Continuum();

    [GeneratedRegex("^(MASS|ROTARYI|HEATCAP|SPRING|DASHPOT|CONN|D?GAP|DCOUP|JOINT|IT[ST]|R[23]D|RAX|RB[23]D)")]
    private static partial Regex Discrete();
}
