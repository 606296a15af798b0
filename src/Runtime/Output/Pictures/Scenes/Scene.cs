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
            2 => OfPlane(mesh, mesh.Extent),
            _ => OfSolid(mesh, Cut.Through(mesh)),
        };

    /// <summary>The part of a mesh of triangles that lies in a window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Scene OfPlane(Mesh mesh, Bounds window)
    {
        var camera = new Camera(window, toEye: UnitVectors[2], upward: UnitVectors[1], PlaneViewWidth, PlaneViewHeight);
        var view = new View(mesh, camera);
        var parts = new FlatParts(mesh, camera.Scale);
        var data = mesh.Data;
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var vertices = data.Cell(cell);
            var a = data.Vertex(vertices[0]);
            var b = data.Vertex(vertices[1]);
            var c = data.Vertex(vertices[2]);
            var size = Math.Sqrt(Math.Abs((b - a).Cross(c - a).Z));
            if (!parts.IsNeeded(cell))
            {
                view.Add(new Piece(cell), size, [a, b, c]);
                continue;
            }

            foreach (var triangle in parts.OfCell(cell))
            {
                view.Add(new Piece(cell, PartNormal: UnitVectors[2]), size, triangle);
            }
        }

        return new Scene(mesh, [view]);
    }

    /// <summary>
    /// The scene of another mesh of the same domain, curved as far. A solid is cut at the same place.
    /// </summary>
    public Scene WithMesh(Mesh mesh)
    {
        var curved = mesh.WithShapeOrder(Mesh.ShapeOrder);
        return _cut is null ? Of(curved) : OfSolid(curved, _cut);
    }

    /// <summary>Two views of a solid's surface, from the sides that its own views do not show.</summary>
    public View[] FarViews()
    {
        var up = UnitVectors[_cut!.Axis == 1 ? 2 : 1];
        var toEye = Views[0].Camera.ToEye;
        var fromLeft = toEye.Dot(up) * up + toEye.Cross(up);
        return [SurfaceFrom(fromLeft, "From the left"), SurfaceFrom(-1 * toEye, "From behind and below")];

        View SurfaceFrom(Point direction, string caption)
        {
            var view = new View(Mesh, new Camera(Mesh.Extent, direction, up, SolidViewWidth, SolidViewHeight), caption);
            AddSurface(view, Mesh, new FlatParts(Mesh, view.Camera.Scale), Cut.None);
            return view;
        }
    }

    private static Scene OfSolid(Mesh mesh, Cut cut)
    {
        // The eye is in front of the cut, a little to the right and above.
        var front = UnitVectors[cut.Axis];
        var up = UnitVectors[cut.Axis == 1 ? 2 : 1];
        var toEye = (front + 0.55 * up.Cross(front) + 0.45 * up).Unit;
        var camera = new Camera(mesh.Extent, toEye, up, SolidViewWidth, SolidViewHeight);

        var parts = new FlatParts(mesh, camera.Scale);
        var whole = new View(mesh, camera, "Surface");
        AddSurface(whole, mesh, parts, Cut.None);

        var opened = new View(mesh, camera, CaptionOf(cut, mesh));
        AddSurface(opened, mesh, parts, cut);
        AddSection(opened, mesh, parts, cut);
        return new Scene(mesh, [whole, opened], cut);
    }

    private static string CaptionOf(Cut cut, Mesh mesh)
    {
        var isZero = Math.Abs(cut.Position) < ZeroTolerance * mesh.Bounds.Size[cut.Axis];
        var position = ShortNumber.Format(isZero ? 0 : cut.Position, digits: 7);
        return $"Cut at {"xyz"[cut.Axis]} = {position}";
    }

    /// <summary>Adds what the cut keeps of the boundary facets that face the eye, a periodic seam's too.</summary>
    private static void AddSurface(View view, Mesh mesh, FlatParts parts, Cut cut)
    {
        var data = mesh.Data;
        var topology = mesh.Topology.Unjoined;
        foreach (var facet in topology.BoundaryFacets)
        {
            var side = topology.FacetSides[2 * facet];
            var cell = data.CellOf(side);
            var size = SizeOfTetrahedron(mesh, cell);
            var outward = data.SideNormal(side);
            if (!parts.IsNeeded(cell))
            {
                AddTriangle(
                    new Piece(cell, side),
                    size,
                    outward,
                    Array.ConvertAll(data.SideVertices(side), data.Vertex)
                );
                continue;
            }

            foreach (var triangle in parts.OfSide(side))
            {
                var normal = (triangle[1] - triangle[0]).Cross(triangle[2] - triangle[0]).Unit;
                normal = normal.Dot(outward) < 0 ? -1 * normal : normal;
                AddTriangle(new Piece(cell, side, PartNormal: normal), size, normal, triangle);
            }
        }

        void AddTriangle(Piece piece, double size, Point normal, Point[] triangle)
        {
            var polygon = cut.Remainder(triangle, stackalloc Point[Cut.MostCorners]);
            if (normal.Dot(view.Camera.ToEye) > 0 && !polygon.IsEmpty)
            {
                view.Add(piece with { Shadow = ShadowAt(view.Camera.Brightness(normal)) }, size, polygon);
            }
        }
    }

    private static void AddSection(View view, Mesh mesh, FlatParts parts, Cut cut)
    {
        Span<Point> buffer = stackalloc Point[Cut.MostCorners];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            if (!parts.IsNeeded(cell))
            {
                AddPolygon(new Piece(cell), cut.Section(mesh.Data, cell, buffer));
            }
            else if (cut.Crosses(mesh.CurvedCellAt(cell).Hull()))
            {
                foreach (var tetrahedron in parts.OfCell(cell))
                {
                    AddPolygon(new Piece(cell, PartNormal: UnitVectors[cut.Axis]), cut.Section(tetrahedron, buffer));
                }
            }
        }

        void AddPolygon(Piece piece, ReadOnlySpan<Point> polygon)
        {
            if (!polygon.IsEmpty)
            {
                view.Add(piece, SizeOfTetrahedron(mesh, piece.Cell), polygon);
            }
        }
    }

    private static double ShadowAt(double brightness) =>
        Math.Round(ShadesPerBrightness * Math.Max(0, FullBrightness - brightness)) / ShadesToBlack;

    private static double SizeOfTetrahedron(Mesh mesh, int cell) =>
        Math.Cbrt(Math.Abs(mesh.MapOf(cell).CentralJacobian.Determinant));
}
