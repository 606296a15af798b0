using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>Dual solutions in the space one degree higher. All goals on a level share one matrix and its factors.</summary>
internal sealed class DualWeights : IDisposable
{
    private readonly DiscreteProblem _problem;
    private readonly FixedDofs _fixed;
    private readonly LinearSystem _system;
    private readonly DualMethod _method;

    public DualWeights(DiscreteProblem problem, double[] u, DualMethod method)
    {
        using var phase = problem.Context.Enter(Phase.Assembly);
        (_problem, _method, Space) = (problem, method, new FunctionSpace(problem.Mesh, problem.Space.Element.Enriched));
        _fixed = new FixedDofs(Space, problem.Setup.Conditions);
        if (method == DualMethod.Extrapolated)
        {
            _system = problem.Linearise(u, isNearLast: true);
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
        // The estimate weighs z − πz, which is far smaller than z, and the more so the higher the degree. An iterative solve must resolve it.
        var z = dual.Solve(_system, Accuracy.Fine, tolerance: _problem.Space.Element.Elements.All(element => element.Degree <= 1) ? 1e-6 : 1e-9);
        if (_method == DualMethod.Enriched)
        {
            return z;
        }

        var extrapolated = Extrapolation.Of(_problem.Space, z, Space, _problem.Context.Workers, _problem.Context.Ranks);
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
}
