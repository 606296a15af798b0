using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>Solves dual problems one degree higher. All goals on a level share one matrix and its factors.</summary>
internal sealed class EnrichedDual : IDisposable
{
    // The error in u_h only moves the point at which a goal is linearised, so a few digits of it serve.
    private const double ErrorTolerance = 1e-4;

    private readonly Primal _primal;
    private readonly LinearSystem _adjoint;
    private double[]? _error;

    public EnrichedDual(Primal primal)
    {
        using var phase = primal.Problem.Context.Enter(Phase.Assembly);
        _primal = primal;
        var fixedDofs = new FixedDofs(Enriched, Problem.Setup.Conditions);
        _adjoint = new LinearSystem(Problem, Enriched, fixedDofs, isReused: false);
        try
        {
            _adjoint.SetAdjoint(primal.U, primal.FreeBlocks);
        }
        catch
        {
            _adjoint.Dispose();
            throw;
        }
    }

    private DiscreteProblem Problem => _primal.Problem;

    private FunctionSpace Enriched => _primal.Enriched;

    public DualSolution Solve(DualProblem dual)
    {
        var shifted = dual.Goal.HasNonlinearForm ? dual with { EnrichedShift = ShiftToMidpoint(dual.Goal) } : dual;
        return new DualSolution(shifted, shifted.SolveWithAdjoint(_adjoint, DualSolution.ToleranceFor(Problem.Space)));
    }

    public void Dispose() => _adjoint.Dispose();

    /// <summary>
    /// M′(u_h + e/2; φᵢ) − M′(u_h; φᵢ), or null if the goal is not defined there. A quadratic goal has
    /// M(u) − M(u_h) = M′(u_h + e/2; e). The slope at u_h alone can miss all of that: for the energy it is zero by
    /// Galerkin orthogonality.
    /// </summary>
    private double[]? ShiftToMidpoint(LinearisedGoal goal)
    {
        _error ??= EstimateError();
        var start = DegreeChange.Interpolate(Problem.Space, _primal.U, Enriched);
        var midpoint = Vectors.Sum(start, 0.5, _error);
        var context = Problem.Context;
        var integrator = new Integrator(Problem.Setup, Enriched, context.Workers, context.Communicator);
        var shift = new double[Enriched.DofCount];
        foreach (var term in goal.Forms)
        {
            var added = new VectorSink(Enriched, shift) { Weight = term.Weight };
            var subtracted = new VectorSink(Enriched, shift) { Weight = -term.Weight };
            foreach (var integral in term.Form.Integrals)
            {
                integrator.Add(integral, integral.Derivative, midpoint, added, Accuracy.Natural);
                integrator.Add(integral, integral.Derivative, start, subtracted, Accuracy.Natural);
            }
        }

        return NonFinite.IsIn(shift) ? null : shift;
    }

    /// <summary>e ≈ u − u_h, by one Newton step in the enriched space with the dual's matrix transposed.</summary>
    private double[] EstimateError()
    {
        var residual = new double[Enriched.DofCount];
        var sink = new VectorSink(Enriched, residual) { Weight = -1 };
        foreach (var integral in Problem.Integrator.Equation)
        {
            Problem.Integrator.Add(integral, integral.Value, _primal.U, sink, Accuracy.Natural);
        }

        return NonFinite.IsIn(residual)
            ? new double[Enriched.DofCount]
            : _adjoint.SolveTransposed(residual, ErrorTolerance);
    }
}
