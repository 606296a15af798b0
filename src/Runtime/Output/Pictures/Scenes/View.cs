using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// A depth buffer, which holds the piece of a mesh that a camera sees at the centre of each pixel. It is filled once,
/// and painted for any number of fields. An affine function of the screen is a Point f, whose value is f · (x, y, 1).
/// </summary>
internal sealed class View(Mesh mesh, Camera camera, string caption = "")
{
    /// <summary>A polygon whose normal has less than this share toward the eye is seen edge-on.</summary>
    private const double EdgeOn = 1e-9;

    /// <summary>An edge that is shorter than this share of its polygon's size has no reliable direction.</summary>
    private const double DegenerateEdge = 1e-6;

    /// <summary>An edge with a smaller slope than this crosses a row at no reliable place.</summary>
    private const double NearlyLevel = 1e-3;

    /// <summary>The pixels by which the span of a row is widened, so that its round-off loses no pixel.</summary>
    private const double SpanMargin = 1e-2;

    /// <summary>The pixels by which a polygon is widened, so that no crack opens between neighbours.</summary>
    private const double Overlap = 1e-6;

    /// <summary>About this many rows, and as many columns, are probed.</summary>
    private const int ProbesAcross = 100;

    // The pieces that may be seen, each with the size of its cell in pixels.
    private readonly List<(Piece Piece, float CellSize)> _pieces = [];

    // [row, column].
    private readonly Sample[] _samples = new Sample[camera.Width * camera.Height];

    public Camera Camera => camera;

    public string Caption => caption;

    /// <summary>Adds a convex polygon of a cell with the given size, where it is nearer than what is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Piece piece, double cellSize, ReadOnlySpan<Point> polygon)
    {
        Span<Point> corners = stackalloc Point[polygon.Length];
        var box = Bounds.Empty;
        for (var k = 0; k < corners.Length; k++)
        {
            corners[k] = camera.ToScreen(polygon[k]);
            box = box.With(corners[k]);
        }

        var (left, right) = PixelsBetween(box.Low.X, box.High.X, camera.Width);
        var (top, bottom) = PixelsBetween(box.Low.Y, box.High.Y, camera.Height);
        if (left > right || top > bottom)
        {
            return;
        }

        var normal = NormalOf(corners);
        if (Math.Abs(normal.Z) <= EdgeOn * normal.Length)
        {
            return;
        }

        Span<Point> edgeDistances = stackalloc Point[corners.Length];
        FindEdgeDistances(corners, Math.Sign(normal.Z), DegenerateEdge * (box.Size.X + box.Size.Y), edgeDistances);
        var depth = new Point(-normal.X, -normal.Y, normal.Dot(corners[0])) / normal.Z;
        _pieces.Add((piece, (float)(cellSize * camera.Scale)));
        for (var row = top; row <= bottom; row++)
        {
            FillRow(row, left, right, edgeDistances, depth);
        }
    }

    /// <summary>Whether a pixel shows no piece, or is off the screen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsEmpty(int row, int column) =>
        (uint)row >= camera.Height || (uint)column >= camera.Width || SampleAt(row, column).PieceNumber == 0;

    /// <summary>What a pixel shows, which must not be empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Fragment FragmentAt(int row, int column)
    {
        var sample = SampleAt(row, column);
        var (piece, cellSize) = _pieces[sample.PieceNumber - 1];
        var point = camera.ToWorld(new Point(column + 0.5, row + 0.5, sample.Depth));
        var edgeDistance = piece.PartNormal is { } normal
            ? DistanceToCurvedEdge(piece, normal, point)
            : sample.EdgeDistance;
        return new Fragment(piece, point, cellSize, edgeDistance);
    }

    /// <summary>The cells and points that are seen at a coarse, even grid of pixels.</summary>
    public IEnumerable<(int Cell, Point Point)> Probes()
    {
        static IEnumerable<int> Spread(int pixels) =>
            Enumerable.Sequence(pixels / ProbesAcross / 2, pixels - 1, step: 1 + pixels / ProbesAcross);

        foreach (var row in Spread(camera.Height))
        {
            foreach (var column in Spread(camera.Width))
            {
                if (!IsEmpty(row, column))
                {
                    var fragment = FragmentAt(row, column);
                    yield return (fragment.Piece.Cell, fragment.Point);
                }
            }
        }
    }

    /// <summary>The first and last of a line of pixels whose centres lie in an interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int Last) PixelsBetween(double low, double high, int count) =>
        ((int)Math.Max(0, Math.Ceiling(low - 0.5)), (int)Math.Min(count - 1, Math.Floor(high - 0.5)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Point NormalOf(ReadOnlySpan<Point> corners)
    {
        Point normal = default;
        for (var k = 2; k < corners.Length; k++)
        {
            normal += (corners[k - 1] - corners[0]).Cross(corners[k] - corners[0]);
        }

        return normal;
    }

    /// <summary>Writes for each edge the affine function that is the distance from it, positive inside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindEdgeDistances(
        ReadOnlySpan<Point> corners,
        int orientation,
        double shortestEdge,
        Span<Point> distances
    )
    {
        for (var k = 0; k < corners.Length; k++)
        {
            var next = corners[(k + 1) % corners.Length];
            var along = new Point(next.X - corners[k].X, next.Y - corners[k].Y);
            if (along.Length > shortestEdge)
            {
                var inward = orientation * new Point(-along.Y, along.X).Unit;
                distances[k] = new Point(inward.X, inward.Y, -inward.Dot(corners[k]));
            }
            else
            {
                // An edge that a cut has shrunk to a point bounds nothing.
                distances[k] = new Point(0, 0, double.MaxValue);
            }
        }
    }

    /// <summary>
    /// The edges of a flat part are not to be seen, so the distance in pixels is to those of its cell.
    /// </summary>
    private double DistanceToCurvedEdge(Piece piece, Point normal, Point point)
    {
        var map = mesh.MapOf(piece.Cell);
        Span<double> lambdas = stackalloc double[mesh.Dimension + 1];
        map.ToBarycentric(point, lambdas);
        var jacobian = map.JacobianAt(lambdas[1..]);
        var offSide = piece.Side is { } side
            ? ReferenceCell.VertexOpposite(mesh.Dimension, mesh.Data.LocalFacetOf(side))
            : -1;
        var least = double.MaxValue;
        for (var vertex = 0; vertex < lambdas.Length; vertex++)
        {
            if (vertex != offSide)
            {
                least = double.MinNumber(
                    least,
                    Math.Abs(lambdas[vertex]) / jacobian.Gradient(vertex).Across(normal).Length
                );
            }
        }

        return least * camera.Scale;
    }

    /// <summary>Enters the newest piece at the pixels of a row that it covers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRow(int row, int left, int right, ReadOnlySpan<Point> edgeDistances, Point depth)
    {
        // Narrowing the row to where the edges cross it only saves work. The distances below decide.
        double first = left;
        double last = right;
        foreach (var edge in edgeDistances)
        {
            var crossing = -(edge.Y * (row + 0.5) + edge.Z) / edge.X - 0.5;
            if (edge.X > NearlyLevel)
            {
                first = Math.Max(first, crossing - SpanMargin);
            }
            else if (edge.X < -NearlyLevel)
            {
                last = Math.Min(last, crossing + SpanMargin);
            }
        }

        for (var column = (int)Math.Ceiling(first); column <= last; column++)
        {
            var pixel = new Point(column + 0.5, row + 0.5, 1);
            var distanceInside = double.MaxValue;
            foreach (var edge in edgeDistances)
            {
                distanceInside = double.MinNative(distanceInside, edge.Dot(pixel));
            }

            ref var sample = ref SampleAt(row, column);
            if (distanceInside > -Overlap && (sample.PieceNumber == 0 || depth.Dot(pixel) > sample.Depth))
            {
                sample = new Sample(_pieces.Count, (float)depth.Dot(pixel), (float)distanceInside);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Sample SampleAt(int row, int column) => ref _samples[row * camera.Width + column];

    /// <summary>What one pixel shows.</summary>
    /// <param name="Piece">The nearest piece.</param>
    /// <param name="Point">The point of it, in the coordinates of the mesh.</param>
    /// <param name="CellSize">The size of its cell, in pixels.</param>
    /// <param name="EdgeDistance">The distance to its nearest edge, in pixels.</param>
    internal readonly record struct Fragment(Piece Piece, Point Point, double CellSize, double EdgeDistance);

    /// <summary>What is stored for one pixel. PieceNumber counts from 1, and is 0 where there is none.</summary>
    private readonly record struct Sample(int PieceNumber, float Depth, float EdgeDistance);
}
