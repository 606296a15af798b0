using FormCompiler.Algebra;

namespace FormCompiler.Solvers.Linear.Direct;

/// <summary>Sparse Cholesky or LU with iterative refinement. Factors of a nearby matrix precondition a Krylov method while that is cheaper.</summary>
internal sealed class DirectSolver(SystemStructure structure, Workers workers) : ILinearSolver
{
    private const double StrictPivotThreshold = 0.5;
    private const int MostRefinements = 10;
    private const double LargestStableError = 1e-13;
    private const double LargestTrustedResidual = 1e-4;

    /// <summary>If a random right side is amplified less than this, the matrix is far from singular.</summary>
    private const double SafeAmplification = 1e8;

    private SystemMatrix matrix = null!;
    private AssemblyTree tree = null!;
    private Factorisation? factors;
    private Substitution substitution = null!;
    private int[]? fields;
    private bool areFactorsCurrent;

    public string Name => factors is { IsCholesky: true } ? "sparse Cholesky" : "sparse LU";

    public void Prepare(SparseMatrix matrix, bool isNearLast = false) => Prepare(new SystemMatrix(matrix, structure.IsSymmetric, workers, this.matrix), isNearLast);

    public void Prepare(SystemMatrix next, bool isNearLast)
    {
        (matrix, areFactorsCurrent) = (next, false);
        if (tree is null || !tree.Covers(matrix))
        {
            Dispose();
            tree = new AssemblyTree(matrix, structure, workers);
        }

        if (factors is null || !isNearLast)
        {
            Factorise(Factorisation.UsualThreshold);
        }
    }

    public double[] Solve(double[] rightSide, bool transpose = false, double tolerance = 0) =>
        matrix.Solve(rightSide, coupled => SolveCoupled(coupled, transpose, tolerance));

    /// <summary>Solves for a right side that is zero in the uncoupled rows.</summary>
    public double[] SolveCoupled(double[] rightSide, bool transpose, double tolerance)
    {
        if (!areFactorsCurrent)
        {
            if (factors is not null && Iterate(rightSide, transpose, tolerance) is { } iterated)
            {
                return iterated;
            }

            Factorise(Factorisation.UsualThreshold);
        }

        if (Refine(rightSide, transpose, tolerance) is { } refined)
        {
            return refined;
        }

        Factorise(StrictPivotThreshold);
        return Refine(rightSide, transpose, tolerance) ?? throw new SingularMatrixException(-1);
    }

    public void Dispose()
    {
        factors?.Dispose();
        (factors, areFactorsCurrent) = (null, false);
    }

    private void Factorise(double threshold)
    {
        Dispose();
        var scaling = new Scaling(matrix, fields ??= structure.Fields());
        factors = Factorisation.Of(tree, matrix, scaling, threshold, workers);
        substitution = new Substitution(factors, workers);
        try
        {
            RequireRegular(scaling);
            areFactorsCurrent = true;
        }
        finally
        {
            if (!areFactorsCurrent)
            {
                Dispose();
            }
        }
    }

    /// <summary>Inverse iteration towards the vectors of the smallest singular value, if one step suggests that it is small.</summary>
    private void RequireRegular(Scaling scaling)
    {
        var (left, right) = (NullVectorTest.Probe(matrix.IsCoupled, scaling.Rows), new double[matrix.Size]);
        substitution.Solve(left, right, transpose: false);
        if (NullVectorTest.ToRightSide(right, scaling.Columns) <= SafeAmplification)
        {
            return;
        }

        substitution.Solve(right, left, transpose: true);
        var rightSide = (double[])left.Clone();
        NullVectorTest.ToRightSide(rightSide, scaling.Rows);
        substitution.Solve(rightSide, right, transpose: false);
        if (NullVectorTest.AreNull(matrix.Entries, scaling.Rows, scaling.Columns, left, right, out var row))
        {
            throw new SingularMatrixException(row);
        }
    }

    /// <summary>Iterative refinement, until it stops paying. Returns null if the factors are unstable.</summary>
    private double[]? Refine(double[] rightSide, bool transpose, double tolerance)
    {
        var residual = new Residual(matrix.Oriented(transpose), rightSide, factors!.Scaling, transpose, workers);
        var solution = new double[matrix.Size];
        substitution.Solve(rightSide, solution, transpose);
        residual.Update(solution);
        double[]? correction = null;
        var (backward, normwise) = (double.PositiveInfinity, double.PositiveInfinity);
        for (var step = 0; step < MostRefinements && residual.Excess(tolerance) > 1; step++)
        {
            if (residual.BackwardError > backward / 2 && residual.NormwiseError > normwise / 2)
            {
                break;
            }

            (backward, normwise) = (residual.BackwardError, residual.NormwiseError);
            substitution.Solve(residual.Values, correction ??= new double[matrix.Size], transpose);
            Vectors.Add(solution, 1, correction, solution, workers);
            residual.Update(solution);
        }

        return residual.Excess(tolerance) <= 1 || residual.NormwiseError <= LargestStableError ? solution : null;
    }

    /// <summary>Iterates with the factors of an earlier matrix. Returns null once new factors promise to be quicker.</summary>
    private double[]? Iterate(double[] rightSide, bool transpose, double tolerance)
    {
        // A factorisation costs some steps for its assembly, and its multiplications run far faster than a step's, which wait for memory.
        var budget = (int)Math.Min(8 + (tree.Multiplications / tree.FactorEntries / 40), 40);
        var residual = new Residual(matrix.Oriented(transpose), rightSide, factors!.Scaling, transpose, workers);
        var krylov = new ConjugateDirections(matrix.Size, residual.Weights, budget, workers);
        var solution = new double[matrix.Size];
        rightSide.CopyTo(residual.Values, 0);
        var first = 0.0;
        for (var step = 0; step < 2 * budget; step++)
        {
            substitution.Solve(residual.Values, krylov.Direction, transpose);
            krylov.Step(matrix.Oriented(transpose), solution, residual.Values);
            residual.Update(solution);
            var excess = Math.Log(residual.Excess(tolerance));
            if (excess <= 0)
            {
                // A huge multiple of a null vector has a small backward error too, and only new factors can tell.
                return residual.Relative <= Math.Max(tolerance, LargestTrustedResidual) ? solution : null;
            }

            first = step == 0 ? excess : first;
            if (step > 1 && !((first - excess) / step * budget > excess))
            {
                break;
            }
        }

        return null;
    }
}
