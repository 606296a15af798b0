using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Problems;

namespace FormCompiler.Solvers;

/// <summary>
/// The points at which a field is first read, in a cell or on one of its facets. They are the nodes of a polynomial,
/// whose Bernstein coefficients bound the field between them.
/// </summary>
internal sealed class SampleGrid
{
    // Kernels keep a plan for each grid, so equal grids are one instance.
    private static readonly ConcurrentDictionary<
        (int Dimension, int? Facet, int Order, bool IsInside),
        SampleGrid
    > Grids = [];

    private readonly int _dimension;
    private readonly double[] _nodes;

    // Null for the end of an interval, which has one point.
    private readonly Bernstein? _basis;

    private SampleGrid(int dimension, int? facet, int order, bool isInside)
    {
        _dimension = dimension;
        Order = order;
        Corners = facet is { } local ? ReferenceCell.Facets(dimension)[local] : ReferenceCell.Vertices(dimension);
        _basis = Corners.Length > 1 ? Bernstein.Get(Corners.Length - 1, order) : null;
        var count = _basis?.Count ?? 1;
        _nodes = ReferenceCell.Embed(dimension, Corners, _basis?.Nodes ?? [], count);
        var points = isInside ? CellPoints.JustInside(_nodes, dimension) : _nodes;
        Points = new QuadratureRule(dimension, points, new double[count]);
    }

    /// <summary>The corners of the cell that span the grid.</summary>
    public int[] Corners { get; }

    public int Order { get; }

    public QuadratureRule Points { get; }

    public int Count => Points.Count;

    public static SampleGrid Get(int dimension, int? facet, int order, bool isInside) =>
        Grids.GetOrAdd((dimension, facet, order, isInside), key =>
            new(key.Dimension, key.Facet, key.Order, key.IsInside)
        );

    public double[] Node(int index) => _nodes[(index * _dimension)..((index + 1) * _dimension)];

    /// <summary>No value of the polynomial through these values at the nodes is above this.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Ceiling(ReadOnlySpan<double> values)
    {
        var ceiling = values[0];
        for (var row = 0; _basis is not null && row < Count; row++)
        {
            // The matrix is large at a high order, so a constant is taken out that would magnify its round-off.
            var weights = _basis.FromValues.AsSpan(row * Count, Count);
            var excess = 0.0;
            for (var node = 0; node < weights.Length; node++)
            {
                excess += weights[node] * (values[node] - values[0]);
            }

            ceiling = Math.Max(ceiling, values[0] + excess);
        }

        return ceiling;
    }
}
