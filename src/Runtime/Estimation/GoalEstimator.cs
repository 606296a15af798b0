using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Problems;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The dual-weighted residual M(u) − M(u_h) ≈ −F(u_h; z), and what it alone would miss: the error of the quadrature, of the
/// interpolated boundary values and of straight cells on curved regions. It is not split by Galerkin orthogonality, so it
/// includes whatever an unfinished iteration leaves.
/// </summary>
internal sealed class GoalEstimator
{
    private readonly DiscreteProblem _problem;
    private readonly Integrator _integrator;
    private readonly DualProblem _dual;
    private readonly FunctionSpace _enriched;
    private readonly double[] _u,
        _z,
        _interpolant;

    private GoalEstimator(DiscreteProblem problem, double[] u, DualProblem dual, DualWeights weights)
    {
        (_problem, _integrator, _u, _dual, _enriched, _z) = (
            problem,
            problem.Integrator,
            u,
            dual,
            weights.Space,
            weights.For(dual)
        );
        _interpolant = DegreeChange.Interpolate(_enriched, _z, problem.Space);
    }

    /// <summary>Builds what an estimate needs and the solution has no part in.</summary>
    public static void BuildTables(FunctionSpace space, ProblemSetup setup, DualMethod method)
    {
        _ = (space.Enriched, space.Mesh.Topology.FacetSides, setup.Definition.ResidualBasis);
        if (method == DualMethod.Extrapolated && !space.Mesh.IsPeriodic)
        {
            _ = PatchNodes.Of(space);
        }
    }

    public static Estimate[] Estimate(DiscreteProblem problem, double[] u, IReadOnlyList<Goal> goals, DualMethod method)
    {
        using var phase = problem.Context.Enter(Phase.Estimation);
        var (duals, magnitudes) = (
            goals.Select(goal => new DualProblem(problem, u, goal)).ToList(),
            problem.System.Magnitudes(u)
        );
        using var weights = new DualWeights(problem, u, method);
        var defect = BoundaryDefect.Of(problem.Space, u, problem.Fixed, weights.Space);
        var missed =
            method == DualMethod.Enriched && duals.Exists(MissedData.CanMislead)
                ? MissedData.Indicators(problem, u, magnitudes, weights.Space, defect)
                : null;
        var estimates = duals.Select(dual => new GoalEstimator(problem, u, dual, weights).Estimate(defect, magnitudes));
        return
        [
            .. estimates.Select(estimate =>
                missed is null ? estimate : estimate with { IsBlind = true, Indicators = missed }
            ),
        ];
    }

    private Estimate Estimate(double[]? boundaryDefect, double[] magnitudes)
    {
        var (residual, discretisation, quadrature) = WeightedResidual();
        var goalQuadrature = GoalQuadrature();
        double[]?[] others = [goalQuadrature, BoundaryValues(boundaryDefect), Geometry()];

        // A reaction's own value is F(u_h; ψ), and the dual's boundary values have just counted it again.
        var error =
            residual
            + others.Sum(cells => Summation.Of(cells))
            - _dual.Reactions.Sum(part =>
                part.Weight
                * Vectors.Dot(_integrator.Residual(_u), part.Reaction.TestFunction(_problem.Space, _problem.Fixed))
            );
        var (indicators, cut) = (new double[_problem.Mesh.CellCount], CutCells.Doubts(_integrator, _u, _interpolant));
        foreach (var cells in (ReadOnlySpan<double[]?>)[discretisation, quadrature, cut, .. others])
        {
            AddMagnitudes(cells, indicators);
        }

        if (!double.IsFinite(error) || NonFinite.IsIn(indicators))
        {
            throw NonFinite.Trace(_integrator, _problem.Setup.Definition.Residual, _u);
        }

        return new Estimate(_dual.GoalValue, error, indicators, new DiscreteFunction(_problem.Setup, _enriched, _z))
        {
            Doubt = (Doubt(quadrature) + Doubt(goalQuadrature)) / 2 + Doubt(cut),
            RoundOff = Rounding.Of(_problem.Space, magnitudes, _interpolant, GoalTerms()),
        };
    }

    /// <summary>
    /// r(z); its share for each cell, ⟨R_T, w⟩_T + [⟨R_∂T, w⟩_∂T] with w = z − πz; and the quadrature's error in r(πz) on each cell.
    /// A cell's share is its own r_T(w) with the facet terms exchanged for their averages, so nothing is lost where R_T is no polynomial.
    /// </summary>
    private (double Total, double[] Discretisation, double[]? Quadrature) WeightedResidual()
    {
        var (count, coarse, w) = (
            _problem.Mesh.CellCount,
            DegreeChange.Interpolate(_problem.Space, _interpolant, _enriched),
            new double[_z.Length]
        );
        Vectors.Add(_z, -1, coarse, w);
        var (cells, ofCoarse, quadrature) = (
            new double[count],
            new double[count],
            Array.TrueForAll(_integrator.Equation, integral => integral.IsExact) ? null : new double[count]
        );
        foreach (var integral in _integrator.Equation)
        {
            var sink = integral.IsExact
                ? new TestedSink(_enriched, [w, coarse], [cells, ofCoarse])
                : new TestedSink(_enriched, [w, coarse, coarse], [cells, ofCoarse, quadrature!]);
            sink.Weight = -1;
            _integrator.Add(integral, integral.Value, _u, sink, Accuracy.Fine);
            if (!integral.IsExact)
            {
                _integrator.Add(
                    integral,
                    integral.Value,
                    _u,
                    new TestedSink(_problem.Space, [_interpolant], [quadrature!])
                );
            }
        }

        var total = Summation.Of(cells) + Summation.Of(ofCoarse);
        ShareFacetTerms(LocalResiduals.FacetTerms(_integrator, _u, _enriched, w), cells);
        return (total, cells, quadrature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ShareFacetTerms(double[] terms, double[] cells)
    {
        var (sides, corners) = (_problem.Mesh.Topology.FacetSides, _problem.Mesh.Dimension + 1);
        for (var entry = 0; entry < sides.Length; entry += 2)
        {
            if (sides[entry + 1] >= 0)
            {
                var exchange = (terms[sides[entry + 1]] - terms[sides[entry]]) / 2;
                cells[sides[entry] / corners] += exchange;
                cells[sides[entry + 1] / corners] -= exchange;
            }
        }
    }

    private double[]? GoalQuadrature()
    {
        if (Array.TrueForAll(_dual.Forms, part => Array.TrueForAll(part.Form.Integrals, integral => integral.IsExact)))
        {
            return null;
        }

        var cells = new double[_problem.Mesh.CellCount];
        foreach (var (form, weight) in _dual.Forms)
        {
            var difference = _integrator.Functional(form, _u, Accuracy.Fine);
            Vectors.Add(difference, -1, _integrator.Functional(form, _u), difference);
            Vectors.Add(cells, weight, difference, cells);
        }

        return cells;
    }

    /// <summary>The dual's flux through the fixed boundary, times g − u_h. Each dof's product is split among the cells that share it.</summary>
    private double[]? BoundaryValues(double[]? defect)
    {
        if (defect is null)
        {
            return null;
        }

        var support = Assembler.Support(_enriched, defect);
        var (flux, shares, cells) = (
            _dual.Residual(_enriched, _z, Accuracy.Fine, support),
            new int[defect.Length],
            new double[support.Length]
        );
        var entries = Enumerable
            .Range(0, support.Length)
            .Where(cell => support[cell])
            .SelectMany(cell => _enriched.DofsOf(cell).ToArray().Select(dof => (Cell: cell, Dof: dof)))
            .ToList();
        entries.ForEach(entry => shares[entry.Dof]++);
        entries.ForEach(entry => cells[entry.Cell] += flux[entry.Dof] * defect[entry.Dof] / shares[entry.Dof]);
        return cells;
    }

    /// <summary>The change of M(u_h) − F(u_h; z) when the cells, and the functions with them, are bent onto the true shapes.</summary>
    private double[]? Geometry()
    {
        if (!_problem.Mesh.IsCurved)
        {
            return null;
        }

        var cells = new double[_problem.Mesh.CellCount];
        _dual.ForEachIntegral(new CellSink(cells), (integral, sink) =>
            _integrator.AddCurvature(integral, integral.Value, _u, sink)
        );
        Array.ForEach(_integrator.Equation, integral =>
            _integrator.AddCurvature(
                integral,
                integral.Value,
                _u,
                new TestedSink(_enriched, [_z], [cells]) { Weight = -1 }
            )
        );
        return cells;
    }

    private double GoalTerms() =>
        Math.Abs(_dual.GoalValue)
        + _dual.Forms.Sum(part =>
            Math.Abs(part.Weight) * Summation.OfMagnitudes(_integrator.Functional(part.Form, _u))
        );

    // Each cell's term is uncertain by about its own size. Over many cells, part of that cancels.
    private static double Doubt(double[]? cells) =>
        cells is null ? 0 : Summation.OfMagnitudes(cells) / 2 + Vectors.Norm(cells);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMagnitudes(double[]? values, double[] sums)
    {
        for (var i = 0; i < values?.Length; i++)
        {
            sums[i] += Math.Abs(values[i]);
        }
    }
}
