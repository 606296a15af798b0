using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>Gives access to a problem's generated kernels, to time them.</summary>
public static class KernelProfiling
{
    /// <summary>Every kernel of the residual and the goals, with the problem's present parameters, data and initial guess.</summary>
    /// <param name="problem">Whose kernels.</param>
    /// <param name="mesh">Its first cells or facets make up the batch, repeated if there are too few.</param>
    /// <param name="cellCount">The size of the batch.</param>
    public static IReadOnlyList<KernelRunner> Kernels(this IProblem problem, Mesh mesh, int cellCount = 512)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cellCount, 1);
        var setup = problem.State.Snapshot();
        setup.RequireSuitable(mesh);
        var integrator = new Integrator(setup, new FunctionSpace(mesh, setup.Element), Workers.One);
        var (u, own, enriched) = (setup.GuessIn(integrator.Space), setup.Element.Basis, setup.Element.Enriched.Basis);
        var runners = new List<KernelRunner>();
        foreach (var form in setup.Definition.Goals.Prepend(setup.Definition.Residual))
        {
            foreach (var integral in form.Integrals)
            {
                var isResidual = form == setup.Definition.Residual;
                (string, Kernel?, Arguments)[] uses = isResidual
                    ?
                    [
                        ("residual", integral.Value, new(own)),
                        (
                            "Jacobian",
                            integral.Unrolled ?? integral.Derivative,
                            new(own, own, IsUnrolled: integral.Unrolled is not null)
                        ),
                        ("enriched residual", integral.Value, new(enriched)),
                        ("enriched adjoint", integral.Adjoint, new(enriched, enriched)),
                        ("local residuals", integral.Value, new(setup.Definition.ResidualBasis.Functions)),
                    ]
                    : [("value", integral.Value, new()), ("derivative", integral.Derivative, new(own))];
                var sensitivities = (integral.Sensitivity?.Outputs ?? [])
                    .Select(output => output.Channel)
                    .Distinct()
                    .Select(channel =>
                        (
                            $"sensitivity to {setup.Definition.Parameters[channel].Name}",
                            (Kernel?)integral.Sensitivity!.Channel(channel),
                            new Arguments(isResidual ? own : null)
                        )
                    );
                foreach (var (name, kernel, arguments) in uses.Concat(sensitivities))
                {
                    if (kernel is not null && CellsOf(integrator, integral) is { } cells)
                    {
                        var plan = new KernelPlan(
                            kernel,
                            own,
                            arguments,
                            cells.Place(
                                mesh.Dimension,
                                integrator.RuleOf(integral, kernel, arguments, Accuracy.Standard)
                            )
                        );
                        runners.Add(
                            new KernelRunner(
                                $"{form.Name} {integral.Measure} {name}",
                                plan,
                                integrator.Inputs(kernel, u),
                                cells,
                                cellCount
                            )
                        );
                    }
                }
            }
        }

        return runners;
    }

    // A Dirac measure's kernel is timed at the centres of ordinary cells.
    private static CellSet? CellsOf(Integrator integrator, IntegralDefinition integral) =>
        integral.Kind == IntegralKind.Point
            ? new CellSet([0])
            : integrator.DomainOf(integral).MaxBy(set => set.Cells.Length);
}
