using FormCompiler.Algebra;
using FormCompiler.Contract;
using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>Finds where a form's NaN or infinity comes from, by running its kernels again one at a time.</summary>
internal static class NonFinite
{
    private const string Cure =
        "Check the parameters and the data; if the term is undefined where an unknown is zero, "
        + "give that unknown an initial guess with StartFrom.";

    /// <summary>Whether some value is NaN or infinite, or their sum overflows.</summary>
    public static bool IsIn(double[] values) => !double.IsFinite(Summation.Of(values));

    /// <summary>The exception that names the first term of a form that is not finite at u, and says why.</summary>
    public static SolveException Trace(Integrator integrator, FormDefinition form, double[] u)
    {
        var name = $"{integrator.Setup.Definition.Name}.{form.Name}";
        foreach (var accuracy in (ReadOnlySpan<Accuracy>)[Accuracy.Standard, Accuracy.Fine])
        {
            foreach (var integral in form.Integrals)
            {
                var check = new IntegralCheck(integrator, integral, u, accuracy);
                var term = $"{integral.Measure} term of {name}";
                if (check.Explain(integral.Value) is { } inValue)
                {
                    return new SolveException($"The {term} is not finite {inValue}. {Cure}");
                }

                if (check.Explain(integral.Derivative) is { } inDerivative)
                {
                    return new SolveException($"The derivative of the {term} is not finite {inDerivative}. {Cure}");
                }
            }
        }

        return new SolveException(
            $"{name} is not finite, because its values overflow. "
                + "Check the parameters and the data, or rescale the problem."
        );
    }

    /// <summary>Runs the kernels of one integral at one accuracy, and looks at their outputs.</summary>
    private sealed class IntegralCheck(
        Integrator integrator,
        IntegralDefinition integral,
        double[] u,
        Accuracy accuracy
    )
    {
        /// <summary>Where and why a kernel is not finite, as the end of a sentence. Null if it is finite.</summary>
        public string? Explain(Kernel? kernel)
        {
            if (kernel is null)
            {
                return null;
            }

            var cell = Array.FindIndex(CountFailures(kernel), count => count > 0);
            if (cell < 0)
            {
                return null;
            }

            var parameters = ParametersOf(kernel);
            var centroid = integrator.Space.Mesh.MapOf(cell).Centroid;
            var explanation = $"in the cell at {centroid}, because {Cause(kernel, cell, parameters)}";
            return parameters.Count == 0 ? explanation : $"{explanation} ({string.Join(", ", parameters)})";
        }

        private List<ParameterValue> ParametersOf(Kernel kernel)
        {
            var setup = integrator.Setup;
            var inputs = kernel.AllInputs.Where(input => input.Kind == InputKind.Parameter);
            var indices = inputs.Select(input => input.Jet.Field).Distinct().Order().ToList();
            return indices.ConvertAll(i => new ParameterValue(
                setup.Definition.Parameters[i].Name,
                setup.Parameters[i]
            ));
        }

        private string Cause(Kernel kernel, int cell, List<ParameterValue> parameters)
        {
            if (
                parameters.Find(parameter => ListElements.IsAbsent(parameter.Value)) is { } absent
                && parameters.TrueForAll(parameter => !double.IsInfinity(parameter.Value))
            )
            {
                return $"it may read {absent.Name}, which is past the end of its list";
            }

            if (parameters.Find(parameter => double.IsInfinity(parameter.Value)) is { } infinite)
            {
                return $"the parameter {infinite.Name} is infinite";
            }

            // The probes lie innermost first, so the first that fails is the cause of the others.
            for (var channel = 0; channel < integral.ProbeTexts.Length; channel++)
            {
                var probe = integral.Probe!.Channel(channel).WithDegreesOf(kernel);
                if (CountFailures(probe)[cell] > 0)
                {
                    return $"{integral.ProbeTexts[channel]} is not";
                }
            }

            return "it overflows or divides by zero";
        }

        private double[] CountFailures(Kernel kernel)
        {
            var counts = new double[integrator.Space.Mesh.CellCount];
            integrator.Add(integral, kernel, u, new FailureSink(counts), accuracy);
            return counts;
        }
    }

    private sealed record ParameterValue(string Name, double Value)
    {
        public override string ToString() => FormattableString.Invariant($"{Name} = {Value}");
    }

    /// <summary>Counts, for each cell, the kernel's outputs that are not finite.</summary>
    private sealed unsafe class FailureSink(double[] counts) : Sink(new Arguments())
    {
        public override double[][] Targets => [counts];

        public override void Add(Batch batch)
        {
            var plan = batch.Plan;
            foreach (var output in plan.Kernel.Outputs)
            {
                for (var point = 0; point < plan.Placement.Rule.Count; point++)
                {
                    var lanes = batch.Slots + (long)plan.SlotOf(output, point) * Simd.Lanes;
                    for (var lane = 0; lane < batch.Count; lane++)
                    {
                        if (!double.IsFinite(lanes[lane]))
                        {
                            counts[batch.Cells[lane]]++;
                        }
                    }
                }
            }
        }
    }
}
