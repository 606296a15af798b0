using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A flat piece of a cell: a triangle of a plane mesh, a side on the boundary, or a section. Side is −1 but for the second.</summary>
internal readonly record struct Piece(int Cell, int Side, double Shadow);

/// <summary>The colour of a piece at a point of it.</summary>
internal delegate int Shader(in Piece piece, Point point);

/// <summary>What a camera sees of a mesh at each pixel. It is found once, and painted for any number of fields.</summary>
internal sealed class View
{
    /// <summary>In pixels. The edges of a smaller cell cannot be told apart.</summary>
    private const double SmallCell = 5;

    private const double InkShades = 5;

    private readonly List<(Piece Piece, float Size)> _pieces = [];
    private readonly Sample[] _samples;

    public View(Camera camera, string caption = "") =>
        (Camera, Caption, _samples) = (camera, caption, new Sample[camera.Width * camera.Height]);

    public Camera Camera { get; }

    public string Caption { get; }

    /// <summary>Adds a convex polygon of a cell with the given size, where it is nearer than what is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Piece piece, double size, ReadOnlySpan<Point> polygon)
    {
        Span<Point> corners = stackalloc Point[polygon.Length];
        var (box, normal) = (Bounds.Empty, default(Point));
        for (var k = 0; k < corners.Length; k++)
        {
            box = box.With(corners[k] = Camera.ToScreen(polygon[k]));
            normal += k < 2 ? default : (corners[k - 1] - corners[0]).Cross(corners[k] - corners[0]);
        }

        var (left, right) = (
            (int)Math.Max(0, Math.Ceiling(box.Low.X - 0.5)),
            (int)Math.Min(Camera.Width - 1, Math.Floor(box.High.X - 0.5))
        );
        var (top, bottom) = (
            (int)Math.Max(0, Math.Ceiling(box.Low.Y - 0.5)),
            (int)Math.Min(Camera.Height - 1, Math.Floor(box.High.Y - 0.5))
        );
        if (left > right || top > bottom || Math.Abs(normal.Z) <= 1e-9 * normal.Length)
        {
            return;
        }

        // The distance of (x, y) inside edge k is edges[k] · (x, y, 1). An edge that a cut has shrunk to a point bounds nothing.
        Span<Point> edges = stackalloc Point[corners.Length];
        for (var k = 0; k < corners.Length; k++)
        {
            var along = (corners[(k + 1) % corners.Length] - corners[k]) with { Z = 0 };
            var inward = Math.Sign(normal.Z) * new Point(-along.Y, along.X).Unit;
            edges[k] =
                along.Length > 1e-6 * (box.Size.X + box.Size.Y)
                    ? inward with
                    {
                        Z = -inward.Dot(corners[k]),
                    }
                    : new Point(0, 0, double.MaxValue);
        }

        _pieces.Add((piece, (float)(size * Camera.Scale)));
        var depth = new Point(-normal.X, -normal.Y, normal.Dot(corners[0])) / normal.Z;
        for (var row = top; row <= bottom; row++)
        {
            Fill(row, left, right, edges, depth);
        }
    }

    /// <summary>Paints the pieces with their edges, and an outline around them all.</summary>
    /// <param name="newShader">Called for each row, since rows are painted in parallel.</param>
    /// <param name="ink">How dark edges are, up to 1.</param>
    /// <param name="showsDensity">Whether cells too small to draw are dark, as their edges would make them, or have their own colour.</param>
    public Raster Paint(Func<Shader> newShader, double ink, bool showsDensity)
    {
        var raster = new Raster(Camera.Width, Camera.Height);
        Parallel.For(0, raster.Height, row =>
            PaintRow(row, raster.Pixels.AsSpan(row * raster.Width, raster.Width), newShader(), ink, showsDensity)
        );
        return raster;
    }

    /// <summary>The cells and points seen at a coarse lattice of pixels.</summary>
    public IEnumerable<(int Cell, Point Point)> Probes() =>
        from row in Enumerable.Sequence(Camera.Height / 200, Camera.Height - 1, 1 + Camera.Height / 100)
        from column in Enumerable.Sequence(Camera.Width / 200, Camera.Width - 1, 1 + Camera.Width / 100)
        where !IsEmpty(row, column)
        select (_pieces[_samples[row * Camera.Width + column].Number - 1].Piece.Cell, PointAt(row, column));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int row, int left, int right, ReadOnlySpan<Point> edges, Point depth)
    {
        var (first, last) = ((double)left, (double)right);
        foreach (var edge in edges)
        {
            var crossing = -(edge.Y * (row + 0.5) + edge.Z) / edge.X - 0.5;
            (first, last) = (
                edge.X > 1e-3 ? Math.Max(first, crossing - 1e-2) : first,
                edge.X < -1e-3 ? Math.Min(last, crossing + 1e-2) : last
            );
        }

        for (var column = (int)Math.Ceiling(first); column <= last; column++)
        {
            var (pixel, inside) = (new Point(column + 0.5, row + 0.5, 1), double.MaxValue);
            foreach (var edge in edges)
            {
                inside = double.MinNative(inside, edge.Dot(pixel));
            }

            ref var sample = ref _samples[row * Camera.Width + column];
            if (inside > -1e-6 && (sample.Number == 0 || depth.Dot(pixel) > sample.Depth))
            {
                sample = new Sample(_pieces.Count, (float)depth.Dot(pixel), (float)inside);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintRow(int row, Span<int> pixels, Shader shader, double ink, bool showsDensity)
    {
        var pieces = CollectionsMarshal.AsSpan(_pieces);
        for (var column = 0; column < pixels.Length; column++)
        {
            var sample = _samples[row * pixels.Length + column];
            if (
                sample.Number == 0
                || IsEmpty(row - 1, column)
                || IsEmpty(row + 1, column)
                || IsEmpty(row, column - 1)
                || IsEmpty(row, column + 1)
            )
            {
                pixels[column] = sample.Number == 0 ? Colours.Paper : Colours.Ink;
                continue;
            }

            var (piece, size) = pieces[sample.Number - 1];
            var colour = Colours.Mix(shader(piece, PointAt(row, column)), 0, piece.Shadow);
            pixels[column] = Colours.Mix(colour, Colours.Ink, ink * Darkness(size, sample.EdgeDistance, showsDensity));
        }
    }

    // In few steps, so that a picture fits in a palette. A small cell gets one step darker each time that its area is halved.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Darkness(double size, double edgeDistance, bool showsDensity) =>
        showsDensity && size < SmallCell ? Math.Min(1, 0.4 + 0.075 * Math.Floor(2 * Math.Log2(SmallCell / size)))
        : edgeDistance > 1 ? 0
        : Math.Round(InkShades * (1 - edgeDistance) * (showsDensity ? 1 : Math.Clamp(size / SmallCell - 0.8, 0, 1)))
            / InkShades;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsEmpty(int row, int column) =>
        (uint)row >= Camera.Height || (uint)column >= Camera.Width || _samples[row * Camera.Width + column].Number == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Point PointAt(int row, int column) =>
        Camera.ToWorld(new(column + 0.5, row + 0.5, _samples[row * Camera.Width + column].Depth));

    /// <summary>Number counts the pieces from 1, and is 0 where there is none.</summary>
    private readonly record struct Sample(int Number, float Depth, float EdgeDistance);
}
