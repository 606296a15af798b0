using FormCompiler.Algebra;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;

namespace FormCompiler.Distributed;

/// <summary>
/// Solves with PETSc, and takes nothing on trust: each answer is refined until its true residual is small enough, and each
/// matrix is probed for a null vector, which a Krylov method would pass over in silence.
/// </summary>
internal sealed class PetscSolver(
    SystemStructure structure,
    UserOptions options,
    MpiCommunicator communicator,
    CancellationToken cancellation
) : ILinearSolver
{
    private const int MostRefinements = 50;

    // A Krylov method's recurrences drift from the true residual, so one run is asked for no more than this.
    private const double LargestReduction = 1e-10;
    private const double LargestStableError = 1e-13;

    // If more than this is left of the terms of A x = b for a random b, A is far from singular. If only round-off is, x is a null vector.
    private const double SafeRemainder = 1e-8,
        RoundOff = 1e-15;

    private readonly FunctionSpace _space = structure.Unknowns!.Value.Space;
    private readonly Queue<Method> _methods = new(
        Method.For(structure, structure.Unknowns!.Value.Space.DofCount, options)
    );
    private SummedMatrix _matrix = null!;
    private PetscMatrix? _copy;
    private Ksp? _ksp;

    // Null until the copy has the values of the present matrix.
    private bool? _isTransposed;
    private bool _isRegular;
    private bool _hasGivenUpMultigrid;

    public string Name { get; private set; } = "PETSc";

    public void Prepare(SparseMatrix matrix, bool isNearLast = false) =>
        (_matrix, _isTransposed, _isRegular) = (
            new SummedMatrix(matrix, _space.DofFields, _space.Element.Elements.Length, communicator),
            null,
            _isRegular && isNearLast
        );

    public double[] Solve(double[] rightSide, bool transpose = false, double tolerance = 0)
    {
        // The right side is scaled to 1, so that no norm overflows.
        var coupled = rightSide.Select((value, row) => _matrix.IsCoupled[row] ? value : 0).ToArray();
        var size = coupled.Max(Math.Abs);
        coupled = size > 0 ? Array.ConvertAll(coupled, value => value / size) : coupled;
        var solution = _matrix.IsCoupled.Contains(true)
            ? communicator.Lockstep.Run(
                Step.Solve,
                () => SolveCoupled(coupled, transpose && !structure.IsSymmetric, tolerance),
                rightSide.Length
            )
            : coupled;
        for (var row = 0; row < solution.Length; row++)
        {
            solution[row] = _matrix.IsCoupled[row] ? size * solution[row] : rightSide[row] / _matrix.Diagonal[row];
        }

        return double.IsFinite(Summation.OfMagnitudes(solution)) ? solution : throw new NotFiniteNumberException();
    }

    public void Dispose()
    {
        if (_copy is not null)
        {
            communicator.Lockstep.Run(Step.Release, () =>
            {
                DropKsp();
                _copy.Dispose();
            });
            (_copy, _isTransposed) = (null, null);
        }
    }

    // Many preconditioners have no transpose, so PETSc is given the transposed matrix instead.
    private double[] SolveCoupled(double[] rightSide, bool transpose, double tolerance)
    {
        _copy ??= new PetscMatrix(
            new RowLayout(_space, communicator),
            _matrix.Share,
            structure.IsSymmetric,
            communicator
        );
        if (_isTransposed != transpose)
        {
            _copy.Fill(_matrix, transpose);
            _isTransposed = transpose;
        }

        while (true)
        {
            try
            {
                _ksp ??= new Ksp(_copy, _methods.Peek(), options, structure.Unknowns!.Value.Names, communicator);
                RequireRegular(transpose);
                return rightSide.AsSpan().ContainsAnyExcept(0)
                    ? Refine(rightSide, transpose, tolerance).Solution
                    : rightSide;
            }
            catch (Exception error)
                when (_methods.Count > 1
                    && (_methods.Peek().IsDirect ? error is InsufficientMemoryException : error is SolveException)
                )
            {
                communicator.Lockstep.Run(Step.Release, DropKsp);
                _hasGivenUpMultigrid |= !_methods.Dequeue().IsDirect;
            }
            catch (Exception error) when (error is SolveException or SingularMatrixException)
            {
                // A preconditioner that has failed stays so, and Newton's method may come back with a better matrix.
                communicator.Lockstep.Run(Step.Release, DropKsp);
                throw;
            }
        }
    }

    // Inverse iteration. A null vector has a share of about 1/√n in the probe, which must not hide below the tolerance.
    private void RequireRegular(bool transpose)
    {
        for (
            var (step, probe) = (0, _isRegular ? null : NullVectorTest.Probe(_matrix.IsCoupled, _matrix.Weights));
            probe is not null;
            step++
        )
        {
            var (response, residual) = Refine(probe, transpose, 0.03 / Math.Sqrt(probe.Length));
            NullVectorTest.ToRightSide(response, _matrix.Weights);
            if (residual.Remainder <= RoundOff)
            {
                throw new SingularMatrixException(
                    Enumerable.Range(0, response.Length).MaxBy(row => Math.Abs(response[row] * _matrix.Weights[row]))
                );
            }

            probe = residual.Remainder > SafeRemainder || step == 1 ? null : response;
        }

        _isRegular = true;
    }

    private (double[] Solution, TrueResidual Residual) Refine(double[] rightSide, bool transpose, double tolerance)
    {
        var (solution, correction, residual) = (
            new double[rightSide.Length],
            new double[rightSide.Length],
            new TrueResidual(_matrix, rightSide, transpose)
        );
        for (
            var (step, isGaining) = (0, true);
            step < MostRefinements && isGaining && residual.Excess(tolerance) > 1;
            step++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            var (excess, normwise) = (residual.Excess(tolerance), residual.NormwiseError);

            // PETSc may measure another norm, in which a residual looks smaller, so each run that falls short asks more of the next.
            var reduction = Math.Max(Math.Pow(0.1, step + 1) / excess, LargestReduction);
            _ksp!.Solve(residual.Values, correction, reduction);
            Name = _hasGivenUpMultigrid ? $"{_ksp.Name} (multigrid gave up)" : _ksp.Name;
            Vectors.Add(solution, 1, correction, solution);
            residual.Update(solution);
            isGaining =
                residual.Excess(tolerance) < excess / 2
                || residual.NormwiseError < normwise / 2
                || (reduction > LargestReduction && residual.NormwiseError > LargestStableError);
        }

        return residual.Excess(tolerance) <= 1 || residual.NormwiseError <= LargestStableError
            ? (solution, residual)
            : throw _ksp!.Failure(
                FormattableString.Invariant(
                    $"it reports convergence, but the true residual stays at {residual.Relative:0.0e+0} of the right side"
                )
            );
    }

    private void DropKsp()
    {
        _ksp?.Dispose();
        _ksp = null;
    }
}
