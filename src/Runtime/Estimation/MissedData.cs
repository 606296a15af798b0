using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// A mesh can miss a narrow load or boundary value so wholly that u_h is nearly zero. A goal such as ∫ u² is flat there, so its dual
/// and its estimate vanish too, however large the error. Such a level says nothing, except where to refine.
/// </summary>
internal static class MissedData
{
    // Of the terms in the equations.
    private const double LargestMissedShare = 0.1;

    /// <summary>Whether the dual problem may depend on u_h through the goal.</summary>
    public static bool CanMislead(DualProblem dual) =>
        dual.HasNonlinearForm
        || dual.Forms.Any(part => Math.Abs(part.Weight) != 1)
        || dual.Reactions.Any(part => Math.Abs(part.Weight) != 1);

    /// <summary>Indicators of the missed data, or null if the solution reflects most of it.</summary>
    public static double[]? Indicators(
        DiscreteProblem problem,
        double[] u,
        double[] magnitudes,
        FunctionSpace enriched,
        double[]? boundaryDefect
    )
    {
        var (integrator, load) = (problem.Integrator, new double[u.Length]);
        foreach (
            var integral in integrator.Equation.Where(integral =>
                integral is { IsExact: false, Value: { } kernel } && integrator.HasData(kernel)
            )
        )
        {
            integrator.Add(integral, integral.Value, u, new VectorSink(problem.Space, load), Accuracy.Fine);
            integrator.Add(integral, integral.Value, u, new VectorSink(problem.Space, load) { Weight = -1 });
        }

        problem.Fixed.Clear(load);
        return Summation.OfMagnitudes(load) > LargestMissedShare * Summation.Of(magnitudes)
                ? ByCell(problem.Space, load)
            : boundaryDefect?.Max(Math.Abs) > u.Max(Math.Abs) ? ByCell(enriched, boundaryDefect!)
            : null;
    }

    private static double[] ByCell(FunctionSpace space, double[] values)
    {
        var cells = new double[space.Mesh.CellCount];
        for (var entry = 0; entry < space.CellDofs.Length; entry++)
        {
            cells[entry / space.Element.DofCount] += Math.Abs(values[space.CellDofs[entry]]);
        }

        return cells;
    }
}
