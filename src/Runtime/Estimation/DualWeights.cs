using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>Dual solutions in the space one degree higher. All goals on a level share one matrix and its factors.</summary>
internal sealed class DualWeights : IDisposable
{
    // A Jacobian from this near the solution changes the estimate by about as little, in proportion.
    private const double NegligibleStep = 1e-4;

    private readonly DiscreteProblem _problem;
    private readonly FixedDofs _fixed;
    private readonly LinearSystem _system;
    private readonly DualMethod _method;
    private readonly double[] _u;
    private double[]? _error;

    public DualWeights(DiscreteProblem problem, double[] u, DualMethod method)
    {
        using var phase = problem.Context.Enter(Phase.Assembly);
        (_problem, _u, _method, Space) = (problem, u, method, problem.Space.Enriched);
        _fixed = new FixedDofs(Space, problem.Setup.Conditions);
        if (method == DualMethod.Extrapolated)
        {
            _system = problem.LastStep < NegligibleStep ? problem.System : problem.Linearise(u, isNearLast: true);
            return;
        }

        // The primal's matrix makes room for the larger one.
        var freeBlocks = Array.ConvertAll(problem.System.FreeConstants, constant => constant.Block.Index);
        problem.Dispose();
        _system = new LinearSystem(problem.Integrator, Space, _fixed, problem.Context, isReused: false);
        _system.SetAdjoint(u, freeBlocks);
    }

    public FunctionSpace Space { get; }

    public double[] For(DualProblem dual)
    {
        dual.Shift = _method == DualMethod.Enriched && dual.HasNonlinearForm ? ShiftToMidpoint(dual) : null;

        // The estimate weighs z − πz, which is far smaller than z, and the more so the higher the degree. An iterative solve must resolve it.
        var z = dual.Solve(
            _system,
            Accuracy.Fine,
            tolerance: _problem.Space.Element.Elements.All(element => element.Degree <= 1) ? 1e-6 : 1e-9
        );
        if (_method == DualMethod.Enriched)
        {
            return z;
        }

        var extrapolated = Extrapolation.Of(
            _problem.Space,
            z,
            Space,
            _problem.Context.Workers,
            _problem.Context.Communicator
        );
        _fixed.Clear(extrapolated);
        Vectors.Add(extrapolated, 1, dual.BoundaryValues(Space, _fixed), extrapolated);
        return extrapolated;
    }

    public void Dispose()
    {
        if (_method == DualMethod.Enriched)
        {
            _system.Dispose();
        }
    }

    // M(u) − M(u_h) = M′(u_h + e/2; e) for a quadratic goal. The slope at u_h alone can miss all of that: for the energy it is zero
    // by Galerkin orthogonality. So this is M′(u_h + e/2; φᵢ) − M′(u_h; φᵢ); or null if the goal is not defined there.
    private double[]? ShiftToMidpoint(DualProblem dual)
    {
        var (context, start, midpoint, shift) = (
            _problem.Context,
            DegreeChange.Interpolate(_problem.Space, _u, Space),
            new double[Space.DofCount],
            new double[Space.DofCount]
        );
        Vectors.Add(start, 0.5, _error ??= EstimatedError(), midpoint);
        var integrator = new Integrator(_problem.Setup, Space, context.Workers, context.Communicator);
        dual.ForEachIntegral(new VectorSink(Space, shift), (integral, sink) =>
        {
            integrator.Add(integral, integral.Derivative, midpoint, sink, Accuracy.Natural);
            integrator.Add(
                integral,
                integral.Derivative,
                start,
                new VectorSink(Space, shift) { Weight = -sink.Weight },
                Accuracy.Natural
            );
        });
        return NonFinite.IsIn(shift) ? null : shift;
    }

    // One Newton step in the enriched space, with the dual's matrix transposed.
    private double[] EstimatedError()
    {
        var (integrator, residual) = (_problem.Integrator, new double[Space.DofCount]);
        Array.ForEach(integrator.Equation, integral =>
            integrator.Add(
                integral,
                integral.Value,
                _u,
                new VectorSink(Space, residual) { Weight = -1 },
                Accuracy.Natural
            )
        );
        return NonFinite.IsIn(residual)
            ? new double[Space.DofCount]
            : _system.Solve(residual, transpose: true, tolerance: 1e-4);
    }
}
