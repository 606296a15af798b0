using System.Reflection;
using FormCompiler.Compiler.Emission;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;
using FormCompiler.Contract;
using Microsoft.CodeAnalysis.CSharp;
using KernelBody = FormCompiler.Kernels.KernelBody;

namespace Compiler.Tests.BackEnd;

/// <summary>Compiles emitted kernels and sets them, lane by lane and at both widths, against the interpreter.</summary>
internal sealed class KernelTests
{
    private const int Points = 3;

    private const string Laplace =
        "[Problem(Cell.Triangle)] partial class P { [Residual] Form F([Lagrange(2)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx; }";

    [Test]
    public void EveryOperationMatchesOnOrdinaryAndSpecialValues()
    {
        double[] values =
        [
            0,
            1,
            -1,
            0.5,
            -0.3,
            2.5,
            -2.5,
            7,
            1e-300,
            800,
            double.PositiveInfinity,
            double.NegativeInfinity,
            double.NaN,
        ];
        CheckOutputs(
            symbols =>
                RandomExpression.Operations.Select(op =>
                    symbols[0].Graph.Apply(op, symbols[..RandomExpression.Arity(op)])
                ),
            random => values[random.Next(values.Length)],
            repeats: 60
        );
    }

    [Test]
    public void ALongKernelIsSplitAndStillMatches()
    {
        var random = new Random(4);
        var schedule = CheckOutputs(
            symbols =>
            {
                // Later expressions build on earlier ones, so values cross methods. Some outputs are inputs, constants and repeats.
                var pool = symbols.ToList();
                for (var i = 0; i < 180; i++)
                {
                    var next = RandomExpression
                        .Create(
                            random,
                            i % 2 == 0 ? symbols[3..] : [.. symbols[..3], .. pool.TakeLast(3)],
                            depth: 3 + i % 2
                        )
                        .Node;
                    pool.Add(
                        next.Graph.Apply(
                            Op.Select,
                            next.Graph.Apply(Op.Less, next.Graph.Apply(Op.Abs, next), next.Graph.Constant(9.87)),
                            next,
                            symbols[3]
                        )
                    );
                }

                return [.. pool, symbols[0].Graph.Constant(2.5), pool[^1]];
            },
            random => 2 * random.NextDouble() - 0.7
        );
        Assert.That(new[] { schedule.CellMethods.Count, schedule.PointMethods.Count }, Is.All.GreaterThan(1));
    }

    [TestCase(
        "Tetrahedron",
        "[Residual] Form F([Lagrange(2)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) + K * u * v) * dx;",
        true
    )]
    [TestCase(
        "Triangle",
        "[Residual] Form F([Nedelec(1)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) => (Rot(u) * Rot(v) + K * Dot(Grad(p), v) + Dot(u, Grad(q))) * dx;",
        true
    )]
    [TestCase(
        "Tetrahedron",
        "[Energy] Form E([Lagrange(2)] Vector u) => (K * Exp(Det(Identity + Grad(u)) / 1e6) + x * u[0]) * dx;",
        false
    )]
    [TestCase(
        "Triangle",
        "[Residual] Form F([DiscontinuousLagrange(2)] Scalar u, Scalar v) => K / Avg(CellDiameter) * Dot(Avg(u * Grad(u)), Jump(v, Normal)) * dS;",
        false
    )]
    public void TheKernelsOfAFormMatch(string cell, string form, bool isUnrolled)
    {
        var run = new GeneratorRun(
            $"[Problem(Cell.{cell})] partial class Sample {{ public double K {{ get; set; }} {form} }}"
        );
        var (assembly, problem) = (run.Load(), KernelDerivation.Derive(run.Lower()));
        var integral = problem.Residual.Integrals.Single();
        Assert.That(integral.Unrolled is not null, Is.EqualTo(isUnrolled));
        foreach (
            var (name, kernel) in new[]
            {
                ("Residual0", integral.Value),
                ("Jacobian0", integral.Derivative),
                ("Jacobian0Matrix", integral.Unrolled),
                ("Residual0Sensitivity", integral.Sensitivity),
            }
        )
        {
            if (kernel is not null)
            {
                Check(
                    assembly,
                    name,
                    kernel,
                    ScheduleOf(problem, kernel, isMatrix: kernel == integral.Unrolled),
                    random => random.NextDouble(),
                    repeats: 1
                );
            }
        }
    }

    [TestCase("(Dot(Grad(u), Grad(v)) + Sin(x) * u * v - Exp(y) * v) * dx", true, true)]
    [TestCase("Grad(u)[0] * v * dx", true, false)]
    [TestCase("Dot(Grad(u), Normal) * v * ds + u * Dot(Grad(v), Normal) * ds", true, true)]
    [TestCase("(1 + u * u) * Dot(Grad(u), Grad(v)) * dx", false, false)]
    [TestCase("(Dot(Grad(u), Grad(v)) + u * u * u * v) * dx", false, true)]
    [TestCase("(u + Sign(u)) * v * dx", false, true)]
    [TestCase("(u > 0 ? u : 2 * u) * v * dx", false, true)]
    public void LinearityAndSymmetryAreRecognised(string form, bool isLinear, bool isSymmetric)
    {
        var problem = KernelDerivation.Derive(
            new GeneratorRun(Laplace.Replace("Dot(Grad(u), Grad(v)) * dx", form, StringComparison.Ordinal)).Lower()
        );
        Assert.That((problem.IsLinear, problem.IsSymmetric), Is.EqualTo((isLinear, isSymmetric)));
    }

    // Three symbols vary from point to point, and three do not.
    private static Schedule CheckOutputs(
        Func<Node[], IEnumerable<Node>> outputs,
        Func<Random, double> draw,
        int repeats = 1
    )
    {
        var run = new GeneratorRun(Laplace);
        var problem = KernelDerivation.Derive(run.Lower());
        Node[] symbols =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(i => problem.Source.Graph.Symbol(new(i < 3 ? SymbolKind.Data : SymbolKind.Parameter, i))),
        ];
        var kernel = new KernelGraph([.. outputs(symbols).Select(node => new KernelOutput(Jet.None, Jet.None, node))]);
        var source = ProblemEmitter.Emit(
            problem with
            {
                Residual = problem.Residual with
                {
                    Integrals = [problem.Residual.Integrals[0] with { Value = kernel }],
                },
            }
        );
        var assembly = GeneratorRun.Load(
            run.Input.AddSyntaxTrees(
                CSharpSyntaxTree.ParseText(
                    source,
                    (CSharpParseOptions)run.Input.SyntaxTrees.First().Options,
                    "Kernels.cs"
                )
            )
        );
        var schedule = ScheduleOf(problem, kernel, isMatrix: false);
        Check(assembly, "Residual0", kernel, schedule, draw, repeats);
        return schedule;
    }

    private static Schedule ScheduleOf(DerivedProblem problem, KernelGraph kernel, bool isMatrix) =>
        new(kernel, new DegreeEstimator(new Pullback(problem.Source).Elements), isMatrix);

    private static void Check(
        Assembly assembly,
        string name,
        KernelGraph kernel,
        Schedule schedule,
        Func<Random, double> draw,
        int repeats
    )
    {
        var random = new Random(5);
        foreach (
            var (width, lanes) in Enumerable
                .Repeat(new[] { ("Wide", 8), ("Native", System.Numerics.Vector<double>.Count) }, repeats)
                .SelectMany(widths => widths)
        )
        {
            var type = assembly
                .GetTypes()
                .Single(type =>
                    type.Namespace == $"FormCompiler.Generated.{width}"
                    && type.Name.EndsWith("__" + name, StringComparison.Ordinal)
                );
            double[] Drawn(int slots) => [.. Enumerable.Range(0, (slots + 1) * lanes).Select(_ => draw(random))];
            var (cell, points) = (Drawn(schedule.CellSlots.Count), Drawn(Points * schedule.PointSlots.Count));
            type.GetMethod("Run").CreateDelegate<KernelBody>()(ref cell[0], ref points[0], Points);
            for (var sample = 0; sample < Points * lanes; sample++)
            {
                var (point, lane) = Math.DivRem(sample, lanes);
                double Read(Slot slot) =>
                    slot.PerPoint
                        ? points[(point * schedule.PointSlots.Count + slot.Index) * lanes + lane]
                        : cell[slot.Index * lanes + lane];
                var inputs = schedule.Inputs.ToDictionary(input => input.Symbol, input => Read(schedule.HomeOf(input)));
                var expected = Interpreter.Evaluate([.. kernel.Outputs.Select(output => output.Value)], symbol =>
                    inputs[symbol]
                );
                var wrong = Enumerable
                    .Range(0, expected.Length)
                    .Where(i => !Agree(Read(schedule.Outputs[i]), expected[i]));
                Assert.That(
                    wrong.Select(i =>
                        $"{width} {name} {i} ({kernel.Outputs[i].Value.Op}): {Read(schedule.Outputs[i])}, not {expected[i]}"
                    ),
                    Is.Empty
                );
            }
        }
    }

    private static bool Agree(double actual, double expected) =>
        actual.Equals(expected) || Math.Abs(actual - expected) / (1 + Math.Abs(expected)) < 1e-9;
}
