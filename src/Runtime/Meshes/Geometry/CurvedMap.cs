using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The quadratic displacement θ = Σ 4 λₐ λ_b δ_ab that takes a straight cell to the curved one it stands for, where δ_ab leads from the
/// middle of edge ab to the true shape.
/// </summary>
internal sealed class CurvedMap(int dimension, double[] offsets)
{
    public Point Moved(Point position, ReadOnlySpan<double> reference, double share = 1)
    {
        Span<double> move = stackalloc double[3];
        Linearise(reference, vertex: -1, share, move);
        return new Point(position.X + move[0], position.Y + move[1], position.Z + move[2]);
    }

    /// <summary>Moves the vertices [vertex, axis] so that their affine map is tangent, at a reference point, to the cell bent by a share of θ.</summary>
    public void MoveVertices(ReadOnlySpan<double> reference, double share, Span<double> vertices)
    {
        for (var vertex = 0; vertex <= dimension; vertex++)
        {
            Linearise(reference, vertex, share, vertices.Slice(vertex * dimension, dimension));
        }
    }

    // Adds the tangent of θ at the reference point, evaluated at a vertex or, for −1, at the point itself.
    private void Linearise(ReadOnlySpan<double> reference, int vertex, double share, Span<double> sum)
    {
        Span<double> lambda = stackalloc double[4];
        lambda[0] = 1;
        for (var axis = 0; axis < dimension; axis++)
        {
            (lambda[axis + 1], lambda[0]) = (reference[axis], lambda[0] - reference[axis]);
        }

        var edges = ReferenceCell.Entities(dimension, 1);
        for (var edge = 0; edge < edges.Length; edge++)
        {
            var (a, b) = (edges[edge][0], edges[edge][1]);
            var shape =
                vertex < 0
                    ? lambda[a] * lambda[b]
                    : (vertex == b ? lambda[a] : 0) + (vertex == a ? lambda[b] : 0) - lambda[a] * lambda[b];
            for (var axis = 0; axis < dimension; axis++)
            {
                sum[axis] += 4 * share * shape * offsets[edge * dimension + axis];
            }
        }
    }
}
