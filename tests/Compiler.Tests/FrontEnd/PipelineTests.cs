using System.Globalization;
using FormCompiler.Generators;
using Microsoft.CodeAnalysis;
using static Compiler.Tests.FrontEnd.Sample;

namespace Compiler.Tests.FrontEnd;

/// <summary>The generator as the C# compiler sees it: caching, containment, limits and repeatable output.</summary>
internal sealed class PipelineTests
{
    private const string Helper = "static class Laws { public static Scalar K(Scalar u) => 1.5 + Exp(-u / 1e3); }";

    private static readonly string Good = Problem(
        "[Residual] Form F([Lagrange(1)] Scalar i, Scalar v) => Laws.K(i) * v * dx[-3]; "
            + "[Goal] Form Mean(Scalar i) => i * dx;"
    );

    [TestCase(0, "// A comment\n\nclass Unrelated;\n#", false)]
    [TestCase(1, "\n\n# class Other { int N => 1; }", false)]
    [TestCase(1, "static class Laws { public static Scalar K(Scalar u) => 2.5 + Exp(-u / 1e3); }", true)]
    public void OnlyAnEditThatMattersRecompiles(int file, string edit, bool recompiles)
    {
        string[] files = [Good, Helper];
        var first = new GeneratorRun(files);
        var second = first.Edit(file, edit.Replace("#", files[file], StringComparison.Ordinal));
        Assert.That(
            Reasons(second),
            Is.EqualTo(new[] { recompiles ? IncrementalStepRunReason.Modified : IncrementalStepRunReason.Cached })
        );
        Assert.That(second.Sources.SequenceEqual(first.Sources), Is.EqualTo(!recompiles));
    }

    [Test]
    public void AnErrorMovesWithItsLineWithoutRecompiling()
    {
        var source = Problem("[Residual] Form F([Lagrange(1)] Scalar u, Scalar v) => v * v * dx;");
        var second = new GeneratorRun(source).Edit(0, "\n\n" + source);
        Assert.That(Reasons(second), Is.EqualTo(new[] { IncrementalStepRunReason.Cached }));
        Assert.That(second.Diagnostics.Single().Location.GetLineSpan().StartLinePosition.Line, Is.EqualTo(2));
    }

    [Test]
    public void ABadClassHarmsNoOtherAndItsUsersStillCompile()
    {
        var run = new GeneratorRun(
            Good,
            Helper,
            """
            [Problem(Cell.Triangle)] partial class Bad
            { [Residual] Form F([Lagrange(1)] Scalar u, Scalar v) => u * dx; [Goal] Form Mean(Scalar u) => u * dx; }
            static class User { public static object[] Use(Bad bad) => [bad.U, bad.Goals.Mean]; }
            """
        );
        Assert.That(run.Diagnostics.Select(error => error.Id), Is.EqualTo(new[] { "FC0009" }));
        Assert.That(run.Sources, Is.SupersetOf(new GeneratorRun(Good, Helper).Sources));
        GeneratorRun.Load(run.Output);
    }

    [Test]
    public void ClassesOfEveryShapeGetCodeThatCompiles()
    {
        var run = new GeneratorRun(
            """
            [Problem(Cell.Interval)] partial class Heat { # }
            [Problem(Cell.Interval)] partial class HEAT { # }
            [Problem(Cell.Interval)] partial class Heat<T> where T : class
            { # static double K = 1; [Goal] Form G() => K * dx; }
            namespace @class.Über
            {
                partial record struct Outer<T> { partial interface IInner<S>
                {
                    [Problem(Cell.Interval)] sealed partial class @event(double @double, int n)
                    { # [Goal] static Form @int(Scalar u) => u * dx; [Goal] Form G() => @double * n * dx; }
                } }
            }
            """.Replace("#", Mass, StringComparison.Ordinal)
        );
        Assert.That(run.Load().GetTypes().Count(type => type.Name == "GoalSet"), Is.EqualTo(4));
    }

    [TestCase("de-DE")]
    [TestCase("sv-SE")]
    [TestCase("tr-TR")]
    public void OutputIsTheSameInEveryCulture(string culture)
    {
        static string[] Output(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            var run = new GeneratorRun(
                Good,
                Helper,
                "[Problem(Cell.Triangle)] partial class Bad { [Energy] Form F([Lagrange(1)] Vector u) => u[-1] * dx; }"
            );
            return
            [
                .. run.Sources,
                .. run.Result.GeneratedSources.Select(source => source.HintName),
                .. run.Diagnostics.Select(error => error.GetMessage(culture)),
            ];
        }

        Assert.That(Output(new CultureInfo(culture)), Is.EqualTo(Output(CultureInfo.InvariantCulture)));
    }

    [Test]
    public void ASumOfFiveThousandTermsIsLowered()
    {
        var sum = string.Join(" + ", Enumerable.Range(1, 5000).Select(i => $"{i} * x * dx"));
        var goal = new GeneratorRun(Problem($"{Mass} [Goal] Form G() => {sum};")).Lower().Goals[0];
        Assert.That(Evaluate(goal, AtPoint()), Is.EqualTo(5000 * 5001 / 2 * X).Within(1e-10).Percent);
    }

    [TestCase("while (true) { }")]
    [TestCase("for (var i = 0; ; i++) { if (x > i) break; }")]
    [TestCase("for (var i = 0; i < 100_000; i++) s = Grad(Sin(s * x))[0];")]
    [TestCase("var a = new double[100_000, 100_000];")]
    [TestCase("var name = \"a\"; while (true) name += name;")]
    [TestCase("Func<Scalar>? f = null; f = () => f!(); s = f();")]
    [TestCase("s = H40(x);")]
    public void RunawayCodeGetsAnError(string statements)
    {
        var doubling = Enumerable
            .Range(1, 40)
            .Select(i => $"static Scalar H{i}(Scalar a) => H{i - 1}(a) + H{i - 1}(a);");
        var run = new GeneratorRun(
            Problem(
                $"{Mass} static Scalar H0(Scalar a) => a; "
                    + $"{string.Concat(doubling)} [Goal] Form G() {{ var s = x; {statements} return s * dx; }}"
            )
        );
        Assert.That(run.Diagnostics.Select(error => error.Id), Is.EqualTo(new[] { "FC0026" }));
    }

    private static IEnumerable<IncrementalStepRunReason> Reasons(GeneratorRun run) =>
        run
            .Result.TrackedSteps[ProblemGenerator.CompileStep]
            .SelectMany(step => step.Outputs)
            .Select(output => output.Reason);
}
