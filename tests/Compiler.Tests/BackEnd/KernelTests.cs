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
        static IEnumerable<Node> EveryOperation(Node[] symbols) =>
            RandomExpression.Operations.Select(op => symbols[0].Graph.Apply(op, symbols[..RandomExpression.Arity(op)]));
        CheckOutputs(EveryOperation, random => values[random.Next(values.Length)], repeats: 60);
    }

    [Test]
    public void ALongKernelIsSplitAndStillMatches()
    {
        var schedule = CheckOutputs(LongOutputs, random => 2 * random.NextDouble() - 0.7);
        Assert.That(new[] { schedule.CellMethods.Count, schedule.PointMethods.Count }, Is.All.GreaterThan(1));
    }

    [TestCase(
        "Tetrahedron",
        "[Residual] Form F([Lagrange(2)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) + K * u * v) * dx;",
        true
    )]
    [TestCase(
        "Triangle",
        "[Residual] Form F([Nedelec(1)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) => "
            + "(Rot(u) * Rot(v) + K * Dot(Grad(p), v) + Dot(u, Grad(q))) * dx;",
        true
    )]
    [TestCase(
        "Tetrahedron",
        "[Energy] Form E([Lagrange(2)] Vector u) => (K * Exp(Det(Identity + Grad(u)) / 1e6) + x * u[0]) * dx;",
        false
    )]
    [TestCase(
        "Triangle",
        "[Residual] Form F([DiscontinuousLagrange(2)] Scalar u, Scalar v) => "
            + "K / Avg(CellDiameter) * Dot(Avg(u * Grad(u)), Jump(v, Normal)) * dS;",
        false
    )]
    public void TheKernelsOfAFormMatch(string cell, string form, bool isUnrolled)
    {
        var run = new GeneratorRun(
            $"[Problem(Cell.{cell})] partial class Sample {{ public double K {{ get; set; }} {form} }}"
        );
        var assembly = run.Load();
        var problem = KernelDerivation.Derive(run.Lower());
        var integral = problem.Residual.Integrals.Single();
        void CheckKernel(string name, KernelGraph kernel) =>
            Check(assembly, name, kernel, new Schedule(kernel, problem.Degrees), random => random.NextDouble());

        CheckKernel("Residual0", integral.Value);
        CheckKernel("Jacobian0", integral.Derivative);
        CheckKernel("Residual0Sensitivity", integral.Sensitivity);
        Assert.That(integral.Unrolled is not null, Is.EqualTo(isUnrolled));
        if (isUnrolled)
        {
            CheckKernel("Jacobian0Matrix", integral.Unrolled);
        }
    }

    [TestCase("(Dot(Grad(u), Grad(v)) + Sin(x) * u * v - Exp(y) * v) * dx", true, true)]
    [TestCase("Grad(u)[0] * v * dx", true, false)]
    [TestCase("Dot(Grad(u), Normal) * v * ds + u * Dot(Grad(v), Normal) * ds", true, true)]
    [TestCase("(1 + u * u) * Dot(Grad(u), Grad(v)) * dx", false, false)]
    [TestCase("(Dot(Grad(u), Grad(v)) + u * u * u * v) * dx", false, true)]
    [TestCase("(u + Sign(u)) * v * dx", false, false)]
    [TestCase("(u > 0 ? u : 2 * u) * v * dx", false, true)]
    public void LinearityAndSymmetryAreRecognised(string form, bool isLinear, bool isSymmetric)
    {
        var problem = KernelDerivation.Derive(ScalarProblem(form).Lower());
        Assert.That(problem.IsLinear, Is.EqualTo(isLinear));
        Assert.That(problem.IsSymmetric, Is.EqualTo(isSymmetric));
    }

    private static GeneratorRun ScalarProblem(string form) =>
        new(
            $$"""
            [Problem(Cell.Triangle)]
            partial class P { [Residual] Form F([Lagrange(2)] Scalar u, Scalar v) => {{form}}; }
            """
        );

    // Later expressions build on earlier ones, so values cross methods. Some outputs are inputs, constants and repeats.
    private static List<Node> LongOutputs(Node[] symbols)
    {
        var random = new Random(4);
        var graph = symbols[0].Graph;
        var pool = symbols.ToList();
        for (var i = 0; i < 180; i++)
        {
            var expression =
                i % 2 == 0
                    ? RandomExpression.Create(random, symbols[3..], depth: 3)
                    : RandomExpression.Create(random, [.. symbols[..3], .. pool.TakeLast(3)], depth: 4);
            var isModerate = graph.Apply(Op.Less, graph.Apply(Op.Abs, expression.Node), graph.Constant(9.87));
            pool.Add(graph.Select(isModerate, expression.Node, symbols[3]));
        }

        return [.. pool, graph.Constant(2.5), pool[^1]];
    }

    // Puts the outputs in place of a problem's residual kernel. Three of the six symbols vary from point to point.
    private static Schedule CheckOutputs(
        Func<Node[], IEnumerable<Node>> outputs,
        Func<Random, double> draw,
        int repeats = 1
    )
    {
        var run = ScalarProblem("Dot(Grad(u), Grad(v)) * dx");
        var problem = KernelDerivation.Derive(run.Lower());
        Node SymbolAt(int i) => problem.Source.Graph.Symbol(new(i < 3 ? SymbolKind.Data : SymbolKind.Parameter, i));
        Node[] symbols = [.. Enumerable.Range(0, 6).Select(SymbolAt)];
        var kernel = new KernelGraph([.. outputs(symbols).Select(node => new KernelOutput(Jet.None, Jet.None, node))]);
        var integral = problem.Residual.Integrals[0] with { Value = kernel };
        var residual = problem.Residual with { Integrals = [integral] };
        var source = ProblemEmitter.Emit(run.Read().Model, problem with { Residual = residual });

        var options = (CSharpParseOptions)run.Input.SyntaxTrees.First().Options;
        var tree = CSharpSyntaxTree.ParseText(source, options, "Kernels.cs");
        var assembly = GeneratorRun.Load(run.Input.AddSyntaxTrees(tree));
        var schedule = new Schedule(kernel, problem.Degrees);
        Check(assembly, "Residual0", kernel, schedule, draw, repeats);
        return schedule;
    }

    private static void Check(
        Assembly assembly,
        string name,
        KernelGraph kernel,
        Schedule schedule,
        Func<Random, double> draw,
        int repeats = 1
    )
    {
        var random = new Random(5);
        Node[] roots = [.. kernel.Outputs.Select(output => output.Value)];
        var informative = 0;
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            CheckBatch("Wide", lanes: 8);
            CheckBatch("Native", System.Numerics.Vector<double>.Count);
        }

        Assert.That(informative, Is.Positive, $"{name} has no output that is finite and not zero");

        void CheckBatch(string width, int lanes)
        {
            double[] Drawn(int slots) => [.. Enumerable.Range(0, (slots + 1) * lanes).Select(_ => draw(random))];
            var cell = Drawn(schedule.CellSlots.Count);
            var points = Drawn(Points * schedule.PointSlots.Count);
            BodyOf(assembly, width, name)(ref cell[0], ref points[0], Points);
            for (var point = 0; point < Points; point++)
            {
                var firstSlot = point * schedule.PointSlots.Count;
                for (var lane = 0; lane < lanes; lane++)
                {
                    double Read(Slot slot) =>
                        slot.PerPoint
                            ? points[(firstSlot + slot.Index) * lanes + lane]
                            : cell[slot.Index * lanes + lane];
                    CheckLane(width, Read);
                }
            }
        }

        void CheckLane(string width, Func<Slot, double> read)
        {
            var inputs = schedule.Inputs.ToDictionary(input => input.Symbol, input => read(schedule.SlotOf(input)));
            var expected = Interpreter.Evaluate(roots, symbol => inputs[symbol]);
            var actual = schedule.Outputs.Select(read).ToList();
            var wrong = Enumerable.Range(0, roots.Length).Where(i => !Agree(actual[i], expected[i]));
            Assert.That(
                wrong.Select(i => $"{width} {name} {i} ({roots[i].Op}): {actual[i]}, not {expected[i]}"),
                Is.Empty
            );
            informative += expected.Count(double.IsNormal);
        }
    }

    // The name of a file-local class ends with its name in the source.
    private static KernelBody BodyOf(Assembly assembly, string width, string name)
    {
        var types = assembly.GetTypes().Where(type => type.Namespace == $"FormCompiler.Generated.{width}");
        var kernel = types.Single(type => type.Name.EndsWith("__" + name, StringComparison.Ordinal));
        return kernel.GetMethod("Run").CreateDelegate<KernelBody>();
    }

    private static bool Agree(double actual, double expected) =>
        actual.Equals(expected) || Math.Abs(actual - expected) / (1 + Math.Abs(expected)) < 1e-9;
}
