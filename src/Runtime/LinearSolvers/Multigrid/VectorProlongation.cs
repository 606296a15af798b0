using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Multigrid;

/// <summary>
/// Smoothed aggregation for a vector unknown: P = (I − ω D⁻¹ A) T, where T spans the rigid motions of each aggregate of
/// nodes, D is the diagonal of A and ω is the damping over ρ(D⁻¹ A). A coarse node has one row for each motion.
/// </summary>
internal sealed class VectorProlongation
{
    private const double StrengthThreshold = 0.02;
    private const double Damping = 1.4;
    private const int PowerIterations = 10;

    /// <summary>
    /// A motion of which orthogonalisation leaves less than this share is a combination of the others.
    /// </summary>
    private const double Dependence = 1e-13;

    private readonly SystemMatrix _matrix;
    private readonly int _nodeSize;
    private readonly Aggregates _aggregates;

    // T: [motion][row], for the column of that motion in the row's aggregate.
    private readonly double[][] _bases;

    /// <param name="matrix">Its diagonal has one sign.</param>
    /// <param name="nodeSize">The number of consecutive rows that make a node.</param>
    /// <param name="motions">[motion][row].</param>
    /// <param name="workers">The threads.</param>
    public VectorProlongation(SystemMatrix matrix, int nodeSize, double[][] motions, Workers workers)
    {
        _matrix = matrix;
        _nodeSize = nodeSize;
        var nodes = matrix.Size / nodeSize;
        var work = matrix.Entries.RowStarts[^1];
        var condensed = new SystemMatrix(
            RowWriter.Build(nodes, nodes, work, workers, Condense),
            isKnownSymmetric: true,
            workers
        );
        _aggregates = new Aggregates(condensed, StrengthThreshold, dominance: 0, workers);
        _bases = Array.ConvertAll(motions, motion => (double[])motion.Clone());
        CoarseMotions = Array.ConvertAll(motions, _ => new double[_aggregates.Count * motions.Length]);
        for (var motion = 0; motion < motions.Length; motion++)
        {
            Orthonormalise(motion);
        }

        var step = Damping / SpectralRadius(workers);
        Matrix = RowWriter.Build(matrix.Size, _aggregates.Count * motions.Length, work, workers, (first, end, writer) =>
            Smooth(step, first, end, writer)
        );
    }

    public SparseMatrix Matrix { get; }

    /// <summary>What T maps to the motions.</summary>
    public double[][] CoarseMotions { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AggregateOf(int row) => _matrix.IsCoupled[row] ? _aggregates.OfRow[row / _nodeSize] : -1;

    /// <summary>
    /// A matrix of the nodes with a unit diagonal, and elsewhere minus the squared norm of each scaled block.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Condense(int first, int end, RowWriter writer)
    {
        var starts = _matrix.Entries.RowStarts;
        var columns = _matrix.Entries.Columns;
        var values = _matrix.Entries.Values;
        var scales = _matrix.Scales;
        for (var node = first; node < end; node++)
        {
            writer.Row.Add(node, 1);
            for (var row = node * _nodeSize; row < (node + 1) * _nodeSize; row++)
            {
                for (var entry = starts[row]; entry < starts[row + 1]; entry++)
                {
                    var other = columns[entry] / _nodeSize;
                    var scaled = scales[row] * values[entry] * scales[columns[entry]];
                    writer.Row.Add(other, other == node ? 0 : -scaled * scaled);
                }
            }

            writer.Finish(node);
        }
    }

    /// <summary>
    /// Gram–Schmidt on all aggregates at once, done twice because a rotation about a far origin is nearly a
    /// translation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Orthonormalise(int motion)
    {
        var basis = _bases[motion];
        var before = Products(motion, motion);
        for (var step = 0; step < 2 * motion; step++)
        {
            var earlier = step % motion;
            var overlaps = Products(motion, earlier);
            for (var row = 0; row < basis.Length; row++)
            {
                var owner = AggregateOf(row);
                basis[row] -= owner >= 0 ? overlaps[owner] * _bases[earlier][row] : 0;
            }

            for (var aggregate = 0; aggregate < overlaps.Length; aggregate++)
            {
                CoarseMotions[motion][(aggregate * _bases.Length) + earlier] += overlaps[aggregate];
            }
        }

        var after = Products(motion, motion);
        for (var row = 0; row < basis.Length; row++)
        {
            var owner = AggregateOf(row);
            var isIndependent = owner >= 0 && after[owner] > Dependence * Dependence * before[owner];
            if (!isIndependent)
            {
                basis[row] = 0;
                continue;
            }

            var norm = Math.Sqrt(after[owner]);
            CoarseMotions[motion][(owner * _bases.Length) + motion] = norm;
            basis[row] /= norm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Products(int one, int other)
    {
        var sums = new double[_aggregates.Count];
        for (var row = 0; row < _matrix.Size; row++)
        {
            var owner = AggregateOf(row);
            if (owner >= 0)
            {
                sums[owner] += _bases[one][row] * _bases[other][row];
            }
        }

        return sums;
    }

    /// <summary>Power iteration on D^−½ A D^−½, which approaches the radius from below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SpectralRadius(Workers workers)
    {
        var vector = new double[_matrix.Size];
        var image = new double[_matrix.Size];
        var radius = 1.0;
        for (var row = 0; row < image.Length; row++)
        {
            image[row] = (Vectors.Noise(row) - 0.5) / _matrix.Scales[row];
        }

        for (var step = 0; step < PowerIterations; step++)
        {
            var norm = Vectors.Norm(image, workers, _matrix.Scales);
            for (var row = 0; row < image.Length; row++)
            {
                vector[row] = image[row] / (norm * _matrix.Diagonal[row]);
            }

            _matrix.Entries.MultiplyAdd(null, 1, vector, image, workers);
            radius = Vectors.Norm(image, workers, _matrix.Scales);
        }

        return radius;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Smooth(double step, int first, int end, RowWriter writer)
    {
        var starts = _matrix.Entries.RowStarts;
        var columns = _matrix.Entries.Columns;
        var values = _matrix.Entries.Values;
        for (var row = first; row < end; row++)
        {
            for (var entry = starts[row]; entry < starts[row + 1] && _matrix.IsCoupled[row]; entry++)
            {
                var column = columns[entry];
                var owner = AggregateOf(columns[entry]);
                var weight = (column == row ? 1 : 0) - (step * values[entry] / _matrix.Diagonal[row]);
                for (var motion = 0; motion < _bases.Length && owner >= 0; motion++)
                {
                    var value = weight * _bases[motion][column];
                    if (value != 0)
                    {
                        writer.Row.Add((owner * _bases.Length) + motion, value);
                    }
                }
            }

            writer.Finish(row);
        }
    }
}
