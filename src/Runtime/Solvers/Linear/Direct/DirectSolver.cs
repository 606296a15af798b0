using FormCompiler.Algebra;

namespace FormCompiler.Solvers.Linear.Direct;

/// <summary>Sparse Cholesky or LU with iterative refinement. Factors of a nearby matrix precondition a Krylov method while that is cheaper.</summary>
internal sealed class DirectSolver(SystemStructure structure, Workers workers) : ILinearSolver
{
    private const double PivotThreshold = 0.01;
    private const double StrictPivotThreshold = 0.5;
    private const int MostRefinements = 10;
    private const double LargestStableError = 1e-13;

    /// <summary>If a random right side is amplified less than this, the matrix is far from singular.</summary>
    private const double SafeAmplification = 1e8;

    private SystemMatrix matrix = null!;
    private AssemblyTree tree = null!;
    private Factorisation? factors;
    private Substitution substitution = null!;
    private int[]? fields;
    private bool areFactorsCurrent;

    public string Name => factors is { IsCholesky: true } ? "sparse Cholesky" : "sparse LU";

    public void Prepare(SparseMatrix matrix, bool isNearLast = false) => Prepare(new SystemMatrix(matrix, structure.IsSymmetric), isNearLast);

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
            Factorise(PivotThreshold);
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

            Factorise(PivotThreshold);
        }

        if (Refine(rightSide, transpose, tolerance) is { } refined)
        {
            return refined;
        }

        Factorise(StrictPivotThreshold);
        return Refine(rightSide, transpose, tolerance) ?? throw new SingularMatrixException(-1);
    }

    /// <summary>One unchecked pass through the factors, which is a fixed linear map of the coupled rows.</summary>
    public void Substitute(double[] rightSide, double[] solution, bool transpose) => substitution.Solve(rightSide, solution, transpose);

    public void Dispose()
    {
        factors?.Dispose();
        (factors, areFactorsCurrent) = (null, false);
    }

    private void Factorise(double threshold)
    {
        Dispose();
        var scaling = new Scaling(matrix, fields ??= structure.Fields());
        factors = Factorisation.TryCholesky(tree, matrix, scaling, workers) ?? Factorisation.Lu(tree, matrix, scaling, threshold, workers);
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
        Substitute(left, right, transpose: false);
        if (NullVectorTest.ToRightSide(right, scaling.Columns) <= SafeAmplification)
        {
            return;
        }

        Substitute(right, left, transpose: true);
        var rightSide = (double[])left.Clone();
        NullVectorTest.ToRightSide(rightSide, scaling.Rows);
        Substitute(rightSide, right, transpose: false);
        NullVectorTest.Require(matrix.Entries, scaling.Rows, scaling.Columns, left, right);
    }

    /// <summary>Iterative refinement, until it stops paying. Returns null if the factors are unstable.</summary>
    private double[]? Refine(double[] rightSide, bool transpose, double tolerance)
    {
        var residual = new Residual(matrix.Oriented(transpose), rightSide, factors!.Scaling, transpose, workers);
        var solution = new double[matrix.Size];
        Substitute(rightSide, solution, transpose);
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
            Substitute(residual.Values, correction ??= new double[matrix.Size], transpose);
            Vectors.Add(solution, 1, correction, solution);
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
        var krylov = new ConjugateResiduals(matrix.Oriented(transpose), residual.Weights, budget, workers);
        var (solution, correction) = (new double[matrix.Size], new double[matrix.Size]);
        var first = 0.0;
        for (var step = 0; step < 2 * budget; step++)
        {
            var remainder = step == 0 ? rightSide : residual.Values;
            Substitute(remainder, correction, transpose);
            krylov.Step(solution, remainder, correction);
            residual.Update(solution);
            var excess = Math.Log(residual.Excess(tolerance));
            if (excess <= 0)
            {
                return solution;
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
