using FormCompiler.Contract;
using FormCompiler.Kernels;
using FormCompiler.Meshes;

namespace FormCompiler.Assembly;

/// <summary>Finds where a form's NaN or infinity comes from, by running its kernels again one at a time.</summary>
internal static class NonFinite
{
    public static bool IsIn(double[] values) => !double.IsFinite(Algebra.Summation.Of(values));

    public static SolveException Trace(Integrator integrator, FormDefinition form, double[] u)
    {
        var (setup, name) = (integrator.Setup, $"{integrator.Setup.Definition.Name}.{form.Name}");
        foreach (var accuracy in (ReadOnlySpan<Accuracy>)[Accuracy.Standard, Accuracy.Fine])
        {
            foreach (var integral in form.Integrals)
            {
                foreach (
                    var (kernel, what) in (ReadOnlySpan<(Kernel?, string)>)
                        [(integral.Value, "The"), (integral.Derivative, "The derivative of the")]
                )
                {
                    if (Failing(integrator, integral, kernel, u, accuracy) is not { } cells)
                    {
                        continue;
                    }

                    var (centre, parameters) = (
                        integrator.Space.Mesh.MapOf(Array.IndexOf(cells, true)).Centroid,
                        ParametersOf(kernel!)
                    );
                    var infinite = Array.FindIndex(parameters, index => !double.IsFinite(setup.Parameters[index]));
                    var cause =
                        infinite >= 0
                            ? $"because the parameter {setup.Definition.Parameters[parameters[infinite]].Name} is infinite"
                        : Operation(integrator, integral, kernel!, u, accuracy, cells) is { } text
                            ? $"because {text} is not"
                        : "because it overflows or divides by zero";
                    var values = string.Join(
                        ", ",
                        parameters.Select(index =>
                            FormattableString.Invariant(
                                $"{setup.Definition.Parameters[index].Name} = {setup.Parameters[index]}"
                            )
                        )
                    );
                    return new SolveException(
                        $"{what} {integral.Measure} term of {name} is not finite in the cell at {centre}, {cause}{(values.Length > 0 ? $" ({values})" : "")}. "
                            + "Check the parameters and the data; if the term is undefined where an unknown is zero, give that unknown an initial guess with StartFrom."
                    );
                }
            }
        }

        return new SolveException(
            $"{name} is not finite, because its values overflow. Check the parameters and the data, or rescale the problem."
        );
    }

    private static int[] ParametersOf(Kernel kernel) =>
        [.. kernel.Inputs.Where(input => input.Kind == InputKind.Parameter).Select(input => input.Jet.Field).Order()];

    // The probes lie innermost first, so the first that fails is the cause of the others.
    private static string? Operation(
        Integrator integrator,
        IntegralDefinition integral,
        Kernel kernel,
        double[] u,
        Accuracy accuracy,
        bool[] cells
    ) =>
        integral
            .ProbeTexts.Where(
                (_, channel) =>
                    Failing(integrator, integral, integral.Probe!.Channel(channel).WithDegreesOf(kernel), u, accuracy)?[
                        Array.IndexOf(cells, true)
                    ] == true
            )
            .FirstOrDefault();

    /// <summary>The cells in which some output of the kernel is not finite, or null if there are none.</summary>
    private static bool[]? Failing(
        Integrator integrator,
        IntegralDefinition integral,
        Kernel? kernel,
        double[] u,
        Accuracy accuracy
    )
    {
        var sink = new OutputCheck(new double[integrator.Space.Mesh.CellCount]);
        integrator.Add(integral, kernel, u, sink, accuracy);
        var cells = Array.ConvertAll(sink.Targets[0], count => count > 0);
        return cells.Contains(true) ? cells : null;
    }

    private sealed unsafe class OutputCheck(double[] counts) : Sink(new Arguments())
    {
        public override double[][] Targets => [counts];

        public override void Add(Batch batch)
        {
            foreach (var output in batch.Plan.Kernel.Outputs)
            {
                for (var point = 0; point < batch.Plan.Placement.Rule.Count; point++)
                {
                    for (var lane = 0; lane < batch.Count; lane++)
                    {
                        counts[batch.Cells[lane]] += double.IsFinite(
                            batch.Slots[(long)batch.Plan.SlotOf(output, point) * Algebra.Simd.Lanes + lane]
                        )
                            ? 0
                            : 1;
                    }
                }
            }
        }
    }
}
