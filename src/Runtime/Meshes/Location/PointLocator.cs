using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>Finds the cells that hold a point. Coordinates that the mesh lacks are ignored.</summary>
internal sealed class PointLocator(Mesh mesh, CellTree tree)
{
    /// <summary>How far outside still counts as inside, as a share of the cell's size or, where no cell holds the point, of the mesh's.</summary>
    private const double Tolerance = 1e-11;

    private const double RoundOff = 8 * PointArithmetic.Epsilon;

    private readonly MeshData _data = mesh.Data;
    private readonly double _slack = Tolerance * mesh.Bounds.Size.Length + RoundOff * mesh.Bounds.Magnitude;

    /// <summary>
    /// Finds a cell that holds the point, and the point's reference coordinates. The cell passed in, unless it is −1, is tried first.
    /// A point that is outside by round-off, or between a curved facet and its shape, gets the nearest cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLocate(Point point, ref int cell, Span<double> reference)
    {
        point = point.Flattened(_data.Dimension);
        if ((uint)cell < _data.CellCount && Holds(cell, point, reference))
        {
            return true;
        }

        if (!double.IsFinite(point.Magnitude))
        {
            return false;
        }

        for (var position = 0; tree.NextLeaf(point, 0, ref position) is { IsEmpty: false } leaf; )
        {
            foreach (var candidate in leaf)
            {
                if (Holds(candidate, point, reference))
                {
                    cell = candidate;
                    return true;
                }
            }
        }

        var (nearest, foot) = Closest(point);
        if ((foot - point).Length > _slack && !(mesh.IsCurved && mesh.Curvature.Covers(nearest, point, foot, _slack)))
        {
            return false;
        }

        _data.Straight(cell = nearest).ToReference(point, reference);
        return true;
    }

    /// <summary>The cell nearest to a point, and the point's own reference coordinates, which may lie outside the reference cell.</summary>
    public int Nearest(Point point, Span<double> reference)
    {
        var cell = Closest(point.Flattened(_data.Dimension)).Cell;
        _data.Straight(cell).ToReference(point.Flattened(_data.Dimension), reference);
        return cell;
    }

    /// <summary>The cells whose closures hold the point, in ascending order. It allows what <see cref="TryLocate"/> does, and does not cross a periodic seam.</summary>
    public int[] CellsAt(Point point)
    {
        Span<double> reference = stackalloc double[_data.Dimension];
        var (cells, first) = (new List<int>(), -1);
        if (!TryLocate(point, ref first, reference))
        {
            return [];
        }

        cells.Add(first);
        point = Foot(first, point.Flattened(_data.Dimension));
        for (var position = 0; tree.NextLeaf(point, _slack, ref position) is { IsEmpty: false } leaf; )
        {
            foreach (var candidate in leaf)
            {
                if (Holds(candidate, point, reference))
                {
                    cells.Add(candidate);
                }
            }
        }

        return Groups.Ascending([.. cells]);
    }

    private static Point Nearer(Point point, Point a, Point b) => (a - point).Length <= (b - point).Length ? a : b;

    private static Point OnSegment(Point point, Point a, Point b) =>
        a + Math.Clamp((point - a).Dot(b - a) / (b - a).Dot(b - a), 0, 1) * (b - a);

    private static Point OnTriangle(Point point, Point a, Point b, Point c)
    {
        var normal = (b - a).Cross(c - a).Unit;
        return
            (b - a).Cross(point - a).Dot(normal) >= 0
            && (c - b).Cross(point - b).Dot(normal) >= 0
            && (a - c).Cross(point - c).Dot(normal) >= 0
            ? a + (point - a).Across(normal)
            : Nearer(point, OnSegment(point, a, b), Nearer(point, OnSegment(point, b, c), OnSegment(point, a, c)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Holds(int cell, Point point, Span<double> reference)
    {
        var (geometry, noise) = (_data.Straight(cell), RoundOff * point.Magnitude);
        for (var vertex = 0; vertex <= _data.Dimension; vertex++)
        {
            var weight = geometry.Barycentric(vertex, point);
            if (!(weight >= 0 || weight + Tolerance + noise * geometry.Gradient(vertex).Magnitude >= 0))
            {
                return false;
            }
        }

        geometry.ToReference(point, reference);
        return true;
    }

    private (int Cell, Point Foot) Closest(Point point)
    {
        var best = tree.Guess(point);
        var foot = Foot(best, point);
        for (
            var position = 0;
            (foot - point).Length > 0
                && tree.NextLeaf(point, (foot - point).Length, ref position) is { IsEmpty: false } leaf;

        )
        {
            foreach (var cell in leaf)
            {
                var other = Foot(cell, point);
                (best, foot) = (other - point).Length < (foot - point).Length ? (cell, other) : (best, foot);
            }
        }

        return (best, foot);
    }

    /// <summary>The cell's closest point. It lies on a facet that faces the given point, if any does.</summary>
    private Point Foot(int cell, Point point)
    {
        var geometry = _data.Straight(cell);
        Point? foot = null;
        for (var facet = 0; facet <= _data.Dimension; facet++)
        {
            if (geometry.Barycentric(ReferenceCell.VertexOpposite(_data.Dimension, facet), point) < 0)
            {
                var side = cell * _data.Corners + facet;
                var (first, last) = (
                    _data.Vertex(_data.SideVertex(side, 0)),
                    _data.Vertex(_data.SideVertex(side, _data.Dimension - 1))
                );
                var onFacet = _data.Dimension switch
                {
                    1 => first,
                    2 => OnSegment(point, first, last),
                    _ => OnTriangle(point, first, _data.Vertex(_data.SideVertex(side, 1)), last),
                };
                foot = Nearer(point, foot ?? onFacet, onFacet);
            }
        }

        return foot ?? point;
    }
}
