using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;
using FormCompiler.Elements;
using static FormCompiler.Compiler.Emission.SourceWriter;

namespace FormCompiler.Compiler.Emission;

/// <summary>A problem's kernels at both vector widths, and the definition through which the runtime finds them.</summary>
internal sealed class DefinitionSource(DerivedProblem problem, SourceWriter source)
{
    public const string Reference = "global::FormCompiler.Generated.Definition.Problem";

    // The C# compiler would take minutes over more.
    private const int MostOperations = 100_000;

    private readonly LoweredProblem _lowered = problem.Source;
    private readonly DegreeEstimator _degrees = new([
        .. problem.Source.Unknowns.Select(unknown =>
            Element.Get(unknown.Family, problem.Source.Dimension, unknown.Degree)
        ),
    ]);
    private readonly List<KernelSource> _kernels = [];

    public void Write()
    {
        source.Open("namespace FormCompiler.Generated");
        source.Lines(["using global::FormCompiler.Kernels;", ""]);
        source.Open("file static class Definition");
        WriteProblem();
        foreach (var kernel in _kernels)
        {
            source.Line();
            kernel.WriteDefinition(source);
        }

        WriteLocalProblems();
        source.Close();
        source.Close();
        WriteKernels("Wide", "global::System.Runtime.Intrinsics.Vector512", "Eight cells at a time, for AVX-512.");
        WriteKernels("Native", "global::System.Numerics.Vector", "The same kernels at the width of AVX2, SSE or NEON.");
    }

    private void WriteProblem()
    {
        source.Open("public static readonly ProblemDefinition Problem = new ProblemDefinition(", bracket: "");
        source.Line(
            $"{Literal(_lowered.Class.Name)}, dimension: {Literal(_lowered.Dimension)}, isLinear: {Literal(problem.IsLinear)}, isSymmetric: {Literal(problem.IsSymmetric)},"
        );
        source.Lines(["#if DEBUG", "isDebugBuild: true,", "#else", "isDebugBuild: false,", "#endif"]);
        source.Line(
            "unknowns: "
                + List(
                    _lowered.Unknowns.Select(unknown =>
                        $"new({Literal(unknown.Name)}, \"{unknown.Family}\", degree: {Literal(unknown.Degree)}, rank: {Literal(unknown.Rank)}, LocalProblems{Literal(unknown.Degree)})"
                    )
                )
                + ","
        );
        source.Line(
            "parameters: "
                + List(
                    _lowered.Parameters.Select(parameter =>
                        $"({Literal(parameter.Name)}, {Literal(parameter.IsContinuous)}, {Literal(parameter.IsOpaque)})"
                    )
                )
                + ","
        );
        source.Line("data: " + List(_lowered.Data.Select(data => Literal(data.Name))) + ",");
        source.Open("forms: // the residual, then the goals", "[");
        WriteForm(problem.Residual, "Residual", "Jacobian");
        for (var goal = 0; goal < problem.Goals.Count; goal++)
        {
            WriteForm(problem.Goals[goal], $"Goal{Literal(goal)}_", $"GoalDerivative{Literal(goal)}_");
        }

        source.Close("]");
        source.Close(");");
    }

    private void WriteForm(DerivedForm form, string valueName, string derivativeName)
    {
        source.Open($"new({Literal(form.Name)},", "[");
        foreach (var (integral, index) in form.Integrals.Select((integral, index) => (integral, Literal(index))))
        {
            var measure = integral.Measure;
            var where = $"{form.Name}, {measure.Kind} integral {index}";
            source.Open(
                $"new(IntegralKind.{measure.Kind}, regions: {List(measure.Regions.Select(region => $"({Literal(region.Name)}, {Literal(region.Tag)})"))},",
                bracket: ""
            );
            source.Line($"isExact: {Literal(integral.IsExact)}, isRough: {Literal(integral.IsRough)},");
            source.Line(
                $"value: {Add(integral.Value, valueName + index, $"{where}: the integrand, as a factor of each test jet.")},"
            );
            source.Line(
                $"derivative: {Add(integral.Derivative, derivativeName + index, $"{where}: its derivative with respect to the unknowns.")},"
            );
            source.Line(
                $"unrolled: {Add(integral.Unrolled, $"{derivativeName}{index}Matrix", $"{where}: the element matrix, row by row.", isMatrix: true)},"
            );
            source.Line(
                $"sensitivity: {Add(integral.Sensitivity, $"{valueName}{index}Sensitivity", $"{where}: its derivative with respect to each parameter.")},"
            );
            source.Line(
                $"location: {Add(integral.Location, $"{valueName}{index}Location", $"{where}: the coordinates of its point.")},"
            );
            source.Line(
                $"probe: {Add(integral.Probe, $"{valueName}{index}Probe", $"{where}: the operations to blame for a value that is not finite.")},"
            );
            source.Line($"probeTexts: {List(integral.ProbeTexts.Select(Literal))}");
            source.Close("),");
        }

        source.Close("]),");
    }

    private string Add(KernelGraph? kernel, string name, string summary, bool isMatrix = false)
    {
        if (kernel is null || kernel.Outputs.Count == 0)
        {
            return "null";
        }

        _kernels.Add(new KernelSource(name, summary, kernel, _degrees, isMatrix));
        return _kernels.Sum(known => known.OperationCount) <= MostOperations
            ? $"{name}()"
            : throw new GraphTooLargeException();
    }

    private void WriteLocalProblems()
    {
        foreach (var degree in _lowered.Unknowns.Select(unknown => unknown.Degree).Distinct())
        {
            var solver = LocalProblems.Solver(_lowered.Dimension, degree);
            var size = (int)Math.Round(Math.Sqrt(solver.Length));
            source.Lines([
                "",
                "// The cell and facet residual problems, solved: this maps the moments against bubbles and cones to R_T and R_∂T.",
            ]);
            source.Open($"private static global::System.ReadOnlySpan<double> LocalProblems{Literal(degree)} =>", "[");
            source.Lines(
                Enumerable
                    .Range(0, size)
                    .Select(row =>
                        string.Join(
                            " ",
                            Enumerable.Range(row * size, size).Select(entry => Literal(solver[entry]) + ",")
                        )
                    )
            );
            source.Close("];");
        }
    }

    private void WriteKernels(string width, string vector, string remark)
    {
        source.Lines(["", $"// {remark}"]);
        source.Open($"namespace FormCompiler.Generated.{width}");
        source.Lines([
            "using global::System.Runtime.CompilerServices;",
            "using LaneMath = global::FormCompiler.Kernels.LaneMath;",
            $"using Lanes = {vector}<double>;",
            $"using Simd = {vector};",
        ]);
        foreach (var kernel in _kernels)
        {
            source.Line();
            kernel.WriteClass(source);
        }

        source.Close();
    }
}
