using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.LinearSolvers;
using FormCompiler.Processes;
using Dense = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using DenseVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FormCompiler.Solvers;

/// <summary>
/// Solves A x + M λ = b, Mᵀ x = 0, where A is singular by some free constants and the columns of M take their means. The solver sees
/// only A with one dof of each constant pinned, so no dense row spoils its ordering or its multigrid.
/// </summary>
internal sealed class MeanConstraints
{
    // Where the multipliers take up the whole right side, this share of the pinned solution is left as round-off, which Newton's method must not chase.
    private const double Cancellation = 1e-13;

    private readonly FreeConstant[] _constants;

    // The pinned rows and columns of A, without the entries that they share: [transposed][constant][dof].
    private readonly double[][][] _rows;
    private readonly Responses?[] _responses = new Responses?[2];

    /// <summary>Reads the matrix before its pinned rows and columns are cleared.</summary>
    public MeanConstraints(FreeConstant[] constants, SparseMatrix matrix, Communicator communicator)
    {
        _constants = constants;
        double[] Line(FreeConstant constant, Action<double[], double[]> multiply)
        {
            var (unit, line) = (new double[matrix.RowCount], new double[matrix.RowCount]);
            unit[constant.PinnedDof] = 1;
            multiply(unit, line);
            communicator.Sum(line);
            return Unpinned(line);
        }

        _rows =
        [
            Array.ConvertAll(constants, constant => Line(constant, matrix.MultiplyTransposed)),
            Array.ConvertAll(constants, constant => Line(constant, matrix.Multiply)),
        ];
    }

    /// <summary>One null vector of A, or of Aᵀ, for each constant.</summary>
    public double[][] NullVectors(ILinearSolver solver, bool transpose) => Respond(solver, transpose).NullVectors;

    public double[] Solve(ILinearSolver solver, double[] rightSide, bool transpose, double tolerance)
    {
        var (responses, x, count) = (
            Respond(solver, transpose),
            solver.Solve(Unpinned(rightSide), transpose, tolerance),
            _constants.Length
        );

        // The multipliers make the pinned equations hold, and the null vectors then remove the means.
        var multipliers = Dense
            .Build.Dense(count, count, (i, j) => Defect(i, _constants[j].Weights, responses.ToWeights[j], transpose))
            .Solve(DenseVector.Build.Dense(count, i => Defect(i, rightSide, x, transpose)));
        var noise = Cancellation * Vectors.Norm(x);
        Subtract(x, multipliers, responses.ToWeights);
        var shifts = Dense
            .Build.Dense(count, count, (i, j) => Vectors.Dot(_constants[i].Weights, responses.NullVectors[j]))
            .Solve(DenseVector.Build.Dense(count, i => Vectors.Dot(_constants[i].Weights, x)));
        Subtract(x, shifts, responses.NullVectors);
        return !double.IsFinite(Summation.Of(x)) ? throw new SingularMatrixException(_constants[0].PinnedDof)
            : Vectors.Norm(x) < noise ? new double[x.Length]
            : x;
    }

    private static void Subtract(double[] x, DenseVector factors, double[][] vectors)
    {
        for (var i = 0; i < vectors.Length; i++)
        {
            Vectors.Add(x, -factors[i], vectors[i], x);
        }
    }

    private double Defect(int constant, double[] rightSide, double[] x, bool transpose) =>
        rightSide[_constants[constant].PinnedDof] - Vectors.Dot(_rows[transpose ? 1 : 0][constant], x);

    private Responses Respond(ILinearSolver solver, bool transpose) =>
        _responses[transpose ? 1 : 0] ??= new Responses(
            Array.ConvertAll(_constants, constant => solver.Solve(Unpinned(constant.Weights), transpose)),
            [
                .. _constants.Select(
                    (constant, i) =>
                    {
                        var vector = solver.Solve(
                            Array.ConvertAll(_rows[transpose ? 0 : 1][i], entry => -entry),
                            transpose
                        );
                        vector[constant.PinnedDof] = 1;
                        return vector;
                    }
                ),
            ]
        );

    private double[] Unpinned(double[] vector)
    {
        var copy = (double[])vector.Clone();
        Array.ForEach(_constants, constant => copy[constant.PinnedDof] = 0);
        return copy;
    }

    private sealed record Responses(double[][] ToWeights, double[][] NullVectors);
}
