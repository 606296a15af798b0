using System.Runtime.CompilerServices;
using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// The views in which a mesh is pictured: a plane one from above, and a solid one twice, whole and cut open. A mesh of
/// intervals has no views, since it is shown by charts.
/// </summary>
internal sealed class Scene
{
    // The room that one view may take in a figure.
    public const double SolidViewWidth = 460;
    private const double SolidViewHeight = 380;
    private const double PlaneViewWidth = 900;
    private const double PlaneViewHeight = 410;

    /// <summary>A cut that is nearer to zero than this share of the mesh's size is captioned as zero.</summary>
    private const double ZeroTolerance = 1e-9;

    /// <summary>A surface that is less bright than this is shaded.</summary>
    private const double FullBrightness = 0.75;

    /// <summary>Shades for each unit of brightness. They are few, so that a picture fits in a palette.</summary>
    private const double ShadesPerBrightness = 12;

    /// <summary>The number of such shades that would reach black.</summary>
    private const double ShadesToBlack = 45;

    private readonly Cut? _cut;

    private Scene(Mesh mesh, View[] views, Cut? cut = null)
    {
        Mesh = mesh;
        Views = views;
        _cut = cut;
    }

    /// <summary>The unit vectors along x, y and z.</summary>
    public static IReadOnlyList<Point> UnitVectors { get; } = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public Mesh Mesh { get; }

    public View[] Views { get; }

    /// <summary>The size of the mesh for a subtitle, as in "1,024 cells".</summary>
    public string CellCountText => Mesh.CellCount == 1 ? "1 cell" : Invariant($"{Mesh.CellCount:N0} cells");

    public static Scene Of(Mesh mesh) =>
        mesh.Dimension switch
        {
            1 => new Scene(mesh, []),
            2 => OfPlane(mesh, mesh.Bounds),
            _ => OfSolid(mesh, Cut.Through(mesh)),
        };

    /// <summary>The part of a mesh of triangles that lies in a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Scene OfPlane(Mesh mesh, Bounds window)
    {
        var camera = new Camera(window, toEye: UnitVectors[2], upward: UnitVectors[1], PlaneViewWidth, PlaneViewHeight);
        var view = new View(camera);
        var data = mesh.Data;
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var vertices = data.Cell(cell);
            var a = data.Vertex(vertices[0]);
            var b = data.Vertex(vertices[1]);
            var c = data.Vertex(vertices[2]);
            var size = Math.Sqrt(Math.Abs((b - a).Cross(c - a).Z));
            view.Add(new Piece(cell), size, [a, b, c]);
        }

        return new Scene(mesh, [view]);
    }

    /// <summary>The scene of another mesh of the same domain. A solid is cut at the same place.</summary>
    public Scene WithMesh(Mesh mesh) => _cut is null ? Of(mesh) : OfSolid(mesh, _cut);

    private static Scene OfSolid(Mesh mesh, Cut cut)
    {
        // The eye is in front of the cut, a little to the right and above.
        var front = UnitVectors[cut.Axis];
        var up = UnitVectors[cut.Axis == 1 ? 2 : 1];
        var toEye = (front + 0.55 * up.Cross(front) + 0.45 * up).Unit;
        var camera = new Camera(mesh.Bounds, toEye, up, SolidViewWidth, SolidViewHeight);

        var whole = new View(camera, "Surface");
        AddSurface(whole, mesh, Cut.None);

        var opened = new View(camera, CaptionOf(cut, mesh));
        AddSurface(opened, mesh, cut);
        AddSection(opened, mesh, cut);
        return new Scene(mesh, [whole, opened], cut);
    }

    private static string CaptionOf(Cut cut, Mesh mesh)
    {
        var isZero = Math.Abs(cut.Position) < ZeroTolerance * mesh.Bounds.Size[cut.Axis];
        var position = ShortNumber.Format(isZero ? 0 : cut.Position, digits: 7);
        return $"Cut at {"xyz"[cut.Axis]} = {position}";
    }

    /// <summary>Adds what the cut keeps of the boundary facets that face the eye, a periodic seam's too.</summary>
    private static void AddSurface(View view, Mesh mesh, Cut cut)
    {
        var data = mesh.Data;
        var topology = mesh.Topology.Unjoined;
        Span<Point> buffer = stackalloc Point[Cut.MostCorners];
        foreach (var facet in topology.BoundaryFacets)
        {
            var side = topology.FacetSides[2 * facet];
            var normal = data.SideNormal(side);
            if (normal.Dot(view.Camera.ToEye) <= 0)
            {
                continue;
            }

            var polygon = cut.Remainder(data, side, buffer);
            if (!polygon.IsEmpty)
            {
                var cell = side / data.Corners;
                var piece = new Piece(cell, side, ShadowAt(view.Camera.Brightness(normal)));
                view.Add(piece, SizeOfTetrahedron(mesh, cell), polygon);
            }
        }
    }

    private static void AddSection(View view, Mesh mesh, Cut cut)
    {
        Span<Point> buffer = stackalloc Point[Cut.MostCorners];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var polygon = cut.Section(mesh.Data, cell, buffer);
            if (!polygon.IsEmpty)
            {
                view.Add(new Piece(cell), SizeOfTetrahedron(mesh, cell), polygon);
            }
        }
    }

    private static double ShadowAt(double brightness) =>
        Math.Round(ShadesPerBrightness * Math.Max(0, FullBrightness - brightness)) / ShadesToBlack;

    private static double SizeOfTetrahedron(Mesh mesh, int cell) =>
        Math.Cbrt(Math.Abs(mesh.MapOf(cell).CentralJacobian.Determinant));
}
