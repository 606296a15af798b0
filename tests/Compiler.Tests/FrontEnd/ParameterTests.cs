using FormCompiler.Compiler.Forms;
using static Compiler.Tests.FrontEnd.Sample;

namespace Compiler.Tests.FrontEnd;

/// <summary>What is read at each solve, and that the generated accessors read the right thing.</summary>
internal sealed class ParameterTests
{
    private const string Types = """
        class Material
        {
            public double E { get; set; } = 3;
            private readonly double _secret = 5;
            public double Mu => E / 2;
            public double Secret => _secret;
            public Scalar Stiffness(Scalar s) => E * s;
        }
        class Steel : Material { public new double E => 100; }
        record struct Pair(double Low, double High);
        static class World { public static double G = 9; }
        abstract class Base(double k)
        {
            public double K => k;
            public double Shadowed { get; set; } = 1;
            protected double Guarded { get; set; } = 11;
            protected virtual double Factor => 1;
            protected virtual Scalar Source => 1;
            protected Scalar Inherited() => Factor * Source + Shadowed;
        }
        """;

    // The expression, its members, the parameters that it needs besides the base class's, and its value.
    [TestCase(
        "Mu",
        "public double E { get; set; } = 3; public double Nu { get; init; } = 0.5; "
            + "public double Idle { get; set; } double Mu => E / (2 * (1 + Nu));",
        "E Nu Idle",
        1
    )]
    [TestCase("Total", "double Total => Enumerable.Range(1, 3).Sum();", "Total", 6)]
    [TestCase(
        "Slow",
        "double Slow { get { var sum = 0.0; for (var i = 0; i < 1_000_000; i++) sum++; return sum; } }",
        "Slow",
        1e6
    )]
    [TestCase(
        "_rate * Rate",
        "double _rate = 2; public double Rate { get => _rate; set => _rate = value; }",
        "Rate",
        4
    )]
    [TestCase("Lazy", "double Lazy => field == 0 ? field = 4 : field;", "Lazy", 4)]
    [TestCase("scale * K + Guarded", "", "scale K", 25)]
    [TestCase(
        "(On ? Count / 2 : 0) + Half",
        "bool On = true; static int Count { get; set; } = 7; readonly float Half = 0.5f;",
        "On Count Half",
        3.5
    )]
    [TestCase("M.Mu + M.Secret + M.Stiffness(2)", "Material M { get; } = new();", "M.E M.Secret", 12.5)]
    [TestCase("S.Stiffness(S.E)", "readonly Steel S = new();", "S.E", 300)]
    [TestCase(
        "Range.High - At.Y + Table[1] * World.G",
        "Pair Range = new(1, 2); (double X, double Y) At = (3, 4); double[] Table = [5, 6];",
        "Range.High At.Y Table[1] World.G",
        52
    )]
    [TestCase(
        "Inherited()",
        "protected override double Factor => 2 * base.Factor; protected override Scalar Source => base.Source + 4;",
        "",
        11
    )]
    [TestCase("Inherited() + Shadowed", "new int Shadowed = 20;", "Shadowed this.Shadowed", 22)]
    public void ParametersAreReadThroughTheirAccessors(string expression, string members, string names, double expected)
    {
        var source =
            "[Problem(Cell.Triangle)] partial class P(double scale) : "
            + $"Base(7) {{ public double Keep() => scale; {Mass} {members} [Goal] Form G() => ({expression}) * dx; }}";
        var problem = new GeneratorRun(source, Types).Lower();
        var accessors = string.Join(", ", problem.Parameters.Select(parameter => parameter.Accessor));
        var reader = "partial class P " + $"{{ public double[] Read() => [{accessors}]; }}";
        var type = GeneratorRun.Load(new GeneratorRun(source, Types, reader).Input).GetType("P");
        var values = (double[])type.GetMethod("Read").Invoke(Activator.CreateInstance(type, 2.0), null);

        Assert.That(
            problem.Parameters.Select(parameter => parameter.Name),
            Is.Unique.And.SupersetOf(names.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        );
        Assert.That(
            problem.Parameters.Select(parameter => parameter.Name).Except(["Shadowed", "Guarded"]),
            Is.SubsetOf(names.Split(' '))
        );
        Assert.That(Evaluate(problem.Goals[0], symbol => values[symbol.Index]), Is.EqualTo(expected));
    }

    [Test]
    public void OnlyRealNumbersHaveSensitivities()
    {
        var problem = new GeneratorRun(
            Problem(Mass + "double A = 1; int N = 1; bool B = true; [Goal] Form G() => A * N * (B ? 1 : 2) * dx;")
        ).Lower();
        Assert.That(
            problem.Parameters.Select(parameter => parameter.IsContinuous),
            Is.EqualTo(new[] { true, false, false })
        );
    }

    [Test]
    public void ANumberThatASubclassOverridesIsReadAtRunTime()
    {
        var problem = new GeneratorRun(
            Problem(Mass + "public virtual double K => 1; [Goal] Form G() => K * dx;"),
            "class Q : P { public override double K => 2; }"
        ).Lower();
        Assert.That(problem.Parameters, Is.EqualTo(new[] { new Parameter("K", "this.K", true) }));
    }

    [Test]
    public void FormsAreInherited()
    {
        var problem = new GeneratorRun(
            $$"""
            abstract class Base
            {
                {{Mass}}
                [Goal] protected abstract Form First(Scalar u);
                [Goal] protected virtual Form Second() => 1 * dx;
            }
            [Problem(Cell.Triangle)] partial class P : Base
            {
                protected override Form First(Scalar w) => 3 * w * dx;
                [Goal] protected override Form Second() => 2 * base.Second();
            }
            """
        ).Lower();
        Assert.That(
            problem.Goals.Select(goal => (goal.Name, Evaluate(goal, _ => 5))),
            Is.EqualTo(new[] { ("First", 15.0), ("Second", 2.0) })
        );
    }

    [Test]
    public void FieldsAreData()
    {
        var problem = new GeneratorRun(
            Problem(
                Mass
                    + """
                    public required ScalarField Old { get; set; }
                    public required TensorField K;
                    Scalar Twice => 2 * Old;
                    [Goal] Form G() => (Twice + K[1, 0] + Grad(Old)[1]) * dx;
                    """
            )
        ).Lower();
        Assert.That(problem.Data, Is.EqualTo(new DataField[] { new("Old", "this.Old", 0), new("K", "this.K", 2) }));
        Assert.That(
            Evaluate(problem.Goals[0], symbol => 1 + 10 * symbol.Component + 100 * symbol.Derivative.Y),
            Is.EqualTo(2 + 21 + 101)
        );
    }
}
