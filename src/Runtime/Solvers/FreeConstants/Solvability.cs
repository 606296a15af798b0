using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;
using static System.FormattableString;

namespace FormCompiler.Solvers;

/// <summary>
/// Where a constant is free, a solution exists only if the data balances: the sources against the fluxes, the inflow
/// against the outflow. An imbalance is accepted as far as the discretisation explains it, and is then spread evenly
/// over the domain.
/// </summary>
internal static class Solvability
{
    // The discretisation's share of an imbalance is only estimated, so this many times it is let pass.
    private const double Margin = 3;

    // The round-off in the imbalance, as a share of the matrix's terms and of the cells' shares.
    private const double MatrixRoundOff = 1e-14;
    private const double CellRoundOff = 1e-12;

    /// <summary>
    /// Gives a solution its exact fixed values and zero means, and refuses it if the data is unbalanced.
    /// </summary>
    public static void Settle(JacobianSystem jacobian, double[] u)
    {
        var problem = jacobian.Problem;
        var system = jacobian.Latest;
        problem.Fixed.Impose(u);
        if (system.FreeConstants.Length == 0)
        {
            return;
        }

        foreach (var constant in system.FreeConstants)
        {
            constant.RemoveMean(u);
        }

        var conditions = system.SolvabilityConditions();
        var residual = problem.Residual(u);
        var magnitudes = system.Magnitudes(u);
        foreach (var (weights, constant) in conditions.Zip(system.FreeConstants))
        {
            var imbalance = Math.Abs(Vectors.Dot(weights, residual));
            var roundOff = MatrixRoundOff * weights.Zip(magnitudes, (weight, size) => Math.Abs(weight) * size).Sum();
            if (imbalance <= roundOff)
            {
                continue;
            }

            var explained = FromIntegration(problem, u, weights) + FromBoundaryValues(problem, u, weights);
            if (imbalance > roundOff + Margin * explained)
            {
                throw Unbalanced(problem, constant.Block, imbalance);
            }
        }
    }

    /// <summary>What quadrature and straight cells may have added to F(u; weights).</summary>
    private static double FromIntegration(DiscreteProblem problem, double[] u, double[] weights)
    {
        var integrator = problem.Integrator;
        var standard = new double[problem.Mesh.CellCount];
        var fine = new double[problem.Mesh.CellCount];
        var curvature = new double[problem.Mesh.CellCount];
        TestedSink Into(double[] cells) => new(problem.Space, [weights], [cells]);
        foreach (var integral in integrator.Equation)
        {
            integrator.Add(integral, integral.Value, u, Into(standard));
            integrator.Add(integral, integral.Value, u, Into(fine), Accuracy.Fine);
            integrator.AddCurvature(integral, integral.Value, u, Into(curvature));
        }

        var quadrature = fine.Zip(standard, (exact, used) => Math.Abs(exact - used)).Sum();
        return CellRoundOff * Summation.OfMagnitudes(standard) + Summation.OfMagnitudes(curvature) + quadrature;
    }

    /// <summary>What interpolating the boundary values may have added to F(u; weights).</summary>
    private static double FromBoundaryValues(DiscreteProblem problem, double[] u, double[] weights)
    {
        var enriched = problem.Space.Enriched;
        if (BoundaryDefect.Of(problem.Space, u, problem.Fixed, enriched) is not { } defect)
        {
            return 0;
        }

        var flux = new double[enriched.DofCount];
        var sink = new ProductSink(enriched, DegreeChange.Interpolate(problem.Space, weights, enriched), flux);
        problem.Integrator.AddAdjoint(u, sink, Accuracy.Standard, Assembler.Support(enriched, defect));
        return defect.Zip(flux, (missing, through) => Math.Abs(missing * through)).Sum();
    }

    private static SolveException Unbalanced(DiscreteProblem problem, Block block, double imbalance)
    {
        var definition = problem.Setup.Definition;
        var unknown = definition.Unknowns[block.Field];
        var name = unknown.Rank > 0 ? $"{unknown.Name}[{block.Copy}]" : unknown.Name;
        return new SolveException(
            $"The system of {definition.Name} is singular and has no solution: {name} is free up to a constant, "
                + Invariant($"and the data is out of balance by {imbalance:G3}. ")
                + $"Fix {name} on part of the boundary, or make the sources and the boundary fluxes sum to zero."
                + SolverErrors.AdviceOnGuess(definition)
        );
    }
}
