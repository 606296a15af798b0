using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>Gives access to a problem's generated kernels, to time them.</summary>
public static class KernelProfiling
{
    /// <summary>
    /// Every kernel of the residual and the goals, with the problem's present parameters, data and initial guess.
    /// </summary>
    /// <param name="problem">The problem whose kernels are wanted.</param>
    /// <param name="mesh">Its first cells or facets make up the batch, repeated if there are too few.</param>
    /// <param name="cellCount">The size of the batch.</param>
    public static IReadOnlyList<KernelRunner> Kernels(this IProblem problem, Mesh mesh, int cellCount = 512)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cellCount, 1);
        var setup = problem.State.Snapshot();
        setup.RequireSuitable(mesh);
        var definition = setup.Definition;
        var factory = new RunnerFactory(setup, setup.SpaceOn(mesh), cellCount);
        var runners = new List<KernelRunner>();
        foreach (var form in definition.Goals.Prepend(definition.Residual))
        {
            foreach (var integral in form.Integrals)
            {
                var uses =
                    form == definition.Residual
                        ? UsesInResidual(definition, integral)
                        : UsesInGoal(definition, integral);
                foreach (var use in uses)
                {
                    if (factory.Create(form, integral, use) is { } runner)
                    {
                        runners.Add(runner);
                    }
                }
            }
        }

        return runners;
    }

    private static KernelUse[] UsesInResidual(ProblemDefinition definition, IntegralDefinition integral)
    {
        var own = definition.Element.Basis;
        var enriched = definition.Element.Enriched.Basis;

        return
        [
            new("residual", integral.Value, new Arguments(own)),
            new("Jacobian", integral.Derivative, new Arguments(own, own)),
            new("enriched residual", integral.Value, new Arguments(enriched)),
            new("enriched adjoint", integral.Adjoint, new Arguments(enriched, enriched)),
            new("local residuals", integral.Value, new Arguments(definition.ResidualBasisAt(raise: 0).Functions)),
            .. Sensitivities(definition, integral, new Arguments(own)),
        ];
    }

    private static KernelUse[] UsesInGoal(ProblemDefinition definition, IntegralDefinition integral) =>
        [
            new("value", integral.Value, new Arguments()),
            new("derivative", integral.Derivative, new Arguments(definition.Element.Basis)),
            .. Sensitivities(definition, integral, new Arguments()),
        ];

    private static IEnumerable<KernelUse> Sensitivities(
        ProblemDefinition definition,
        IntegralDefinition integral,
        Arguments arguments
    )
    {
        if (integral.Sensitivity is not { } kernel)
        {
            yield break;
        }

        foreach (var channel in kernel.Outputs.Select(output => output.Channel).Distinct())
        {
            var name = $"sensitivity to {definition.Parameters[channel].Name}";
            yield return new KernelUse(name, kernel.Channel(channel), arguments);
        }
    }

    /// <summary>One way in which a solve runs a kernel.</summary>
    private sealed record KernelUse(string Name, Kernel? Kernel, Arguments Arguments);

    /// <summary>Gives a kernel the cells, rule and inputs that assembly would.</summary>
    private sealed class RunnerFactory(ProblemSetup setup, FunctionSpace space, int cellCount)
    {
        private readonly double[] _guess = setup.GuessIn(space);
        private readonly DomainCache _domains = new(setup, space, ownedCells: null);
        private readonly QuadratureChoice _quadrature = new(setup, space);
        private readonly InputBinder _binder = new(setup, space);

        /// <summary>Null if there is no such kernel, or nothing in the mesh to run it on.</summary>
        public KernelRunner? Create(FormDefinition form, IntegralDefinition integral, KernelUse use)
        {
            if (use.Kernel is not { } kernel || LargestSet(integral) is not { } set)
            {
                return null;
            }

            var plan = _quadrature.Plan(
                integral,
                kernel,
                use.Arguments,
                set,
                RuleOf(integral, kernel, use.Arguments, set)
            );
            var name = $"{form.Name} {integral.Measure} {use.Name}";
            return new KernelRunner(name, plan, _binder.Bind(kernel, _guess), set, cellCount);
        }

        // A Dirac measure's kernel is timed at the centre of the first cell.
        private CellSet? LargestSet(IntegralDefinition integral) =>
            integral.Kind == IntegralKind.Point
                ? new CellSet([0])
                : _domains.Of(integral).Owned.MaxBy(set => set.Count);

        private QuadratureRule RuleOf(IntegralDefinition integral, Kernel kernel, Arguments arguments, CellSet set)
        {
            if (integral.Kind == IntegralKind.Point)
            {
                return Quadrature.Simplex(space.Mesh.Dimension, 0);
            }

            var degree = _quadrature.DegreeOf(integral, kernel, arguments, Accuracy.Standard, set.MapOrder);
            return Quadrature.Simplex(_quadrature.DimensionOf(integral), degree);
        }
    }
}
