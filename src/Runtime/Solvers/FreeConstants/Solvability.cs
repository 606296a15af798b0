using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// Where a constant is free, a solution exists only if the data balances: the sources against the fluxes, the inflow against the
/// outflow. An imbalance is accepted as far as the discretisation explains it, and is then spread evenly over the domain.
/// </summary>
internal static class Solvability
{
    private const double Margin = 3;

    /// <summary>Gives a solution its exact fixed values and zero means, in place, and refuses it if the data does not balance.</summary>
    public static double[] Settled(DiscreteProblem problem, double[] u)
    {
        problem.Fixed.Impose(u);
        Array.ForEach(problem.System.FreeConstants, constant => constant.RemoveMean(u));
        Require(problem, u);
        return u;
    }

    private static void Require(DiscreteProblem problem, double[] u)
    {
        var conditions = problem.System.SolvabilityConditions();
        if (conditions.Length == 0)
        {
            return;
        }

        var (residual, sizes) = (problem.Residual(u), problem.System.Magnitudes(u));
        foreach (var (weights, constant) in conditions.Zip(problem.System.FreeConstants))
        {
            var imbalance = Math.Abs(Vectors.Dot(weights, residual));
            var roundOff = 1e-14 * weights.Select((weight, row) => Math.Abs(weight) * sizes[row]).Sum();
            if (imbalance > roundOff && imbalance > roundOff + Margin * Explained(problem, u, weights))
            {
                var definition = problem.Setup.Definition;
                var name =
                    definition.Unknowns[constant.Block.Field].Name
                    + (definition.Unknowns[constant.Block.Field].Rank > 0 ? $"[{constant.Block.Copy}]" : "");
                throw new SolveException(
                    FormattableString.Invariant(
                        $"The system of {definition.Name} is singular and has no solution: {name} is free up to a constant, and the data is out of balance by {imbalance:G3}. "
                    )
                        + $"Fix {name} on part of the boundary, or make the sources and the boundary fluxes sum to zero."
                        + (
                            definition.IsLinear
                                ? ""
                                : " If only the Jacobian at the start is singular, give an initial guess with StartFrom."
                        )
                );
            }
        }
    }

    // What quadrature, straight cells and interpolated boundary values may each have added to F(u; weights).
    private static double Explained(DiscreteProblem problem, double[] u, double[] weights)
    {
        var (integrator, space) = (problem.Integrator, problem.Space);
        var (standard, fine, curvature) = (
            new double[space.Mesh.CellCount],
            new double[space.Mesh.CellCount],
            new double[space.Mesh.CellCount]
        );
        foreach (var integral in integrator.Equation)
        {
            integrator.Add(integral, integral.Value, u, new TestedSink(space, [weights], [standard]));
            integrator.Add(integral, integral.Value, u, new TestedSink(space, [weights], [fine]), Accuracy.Fine);
            integrator.AddCurvature(integral, integral.Value, u, new TestedSink(space, [weights], [curvature]));
        }

        var explained =
            1e-12 * Summation.OfMagnitudes(standard)
            + Summation.OfMagnitudes(curvature)
            + standard.Select((value, cell) => Math.Abs(fine[cell] - value)).Sum();
        var enriched = space.Enriched;
        if (BoundaryDefect.Of(space, u, problem.Fixed, enriched) is not { } defect)
        {
            return explained;
        }

        var flux = new double[enriched.DofCount];
        integrator.AddAdjoint(
            u,
            new ProductSink(enriched, DegreeChange.Interpolate(space, weights, enriched), flux),
            Accuracy.Standard,
            Assembler.Support(enriched, defect)
        );
        return explained + defect.Select((value, dof) => Math.Abs(value * flux[dof])).Sum();
    }
}
