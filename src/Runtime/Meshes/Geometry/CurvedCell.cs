using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// A cell with curved edges, as the quadratic displacement θ = Σ 4 λₐ λ_b δ_ab of the straight cell. The sum is over
/// the edges ab, λ are the barycentric coordinates, and δ_ab leads from the straight edge's midpoint to the curved
/// one's.
/// </summary>
internal sealed class CurvedCell(int cell, int dimension, Point[] offsets)
{
    private const int MostCorners = 4;

    private readonly int[][] _edges = ReferenceCell.Entities(dimension, 1);

    public int Cell => cell;

    /// <summary>δ for each local edge. It is zero for a straight one.</summary>
    public ReadOnlySpan<Point> Offsets => offsets;

    /// <summary>share · θ at a reference point.</summary>
    public Point Displacement(ReadOnlySpan<double> reference, double share)
    {
        Span<double> lambda = stackalloc double[MostCorners];
        ToBarycentric(reference, lambda);
        Point displacement = default;
        for (var edge = 0; edge < _edges.Length; edge++)
        {
            var bubble = lambda[_edges[edge][0]] * lambda[_edges[edge][1]];
            displacement += 4 * share * bubble * offsets[edge];
        }

        return displacement;
    }

    /// <summary>
    /// Moves the straight cell's vertices [vertex, axis] so that their affine map is tangent, at a reference point, to
    /// the cell displaced by share · θ.
    /// </summary>
    public void MoveToTangent(ReadOnlySpan<double> reference, double share, Span<double> vertices)
    {
        Span<double> lambda = stackalloc double[MostCorners];
        ToBarycentric(reference, lambda);
        for (var vertex = 0; vertex <= dimension; vertex++)
        {
            var coordinates = vertices.Slice(vertex * dimension, dimension);
            var position = Point.From(coordinates);
            for (var edge = 0; edge < _edges.Length; edge++)
            {
                // The linearisation of λₐ λ_b about λ is λₐ μ_b + μₐ λ_b − λₐ λ_b, and here μ is the vertex.
                var a = _edges[edge][0];
                var b = _edges[edge][1];
                var linearised = (vertex == b ? lambda[a] : 0) + (vertex == a ? lambda[b] : 0) - lambda[a] * lambda[b];
                position += 4 * share * linearised * offsets[edge];
            }

            position.CopyTo(coordinates);
        }
    }

    private void ToBarycentric(ReadOnlySpan<double> reference, Span<double> lambda)
    {
        lambda[0] = 1;
        for (var axis = 0; axis < dimension; axis++)
        {
            lambda[axis + 1] = reference[axis];
            lambda[0] -= reference[axis];
        }
    }
}
