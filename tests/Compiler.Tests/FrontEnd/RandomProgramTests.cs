using static Compiler.Tests.FrontEnd.Sample;

namespace Compiler.Tests.FrontEnd;

/// <summary>Seeded nests of branches, loops and jumps on run-time conditions, run by .NET and lowered.</summary>
internal sealed class RandomProgramTests
{
    private const int Programs = 30;

    [Test]
    public void ControlFlowKeepsItsMeaning()
    {
        var random = new Random(1);
        string[] bodies =
        [
            .. Enumerable
                .Range(0, Programs)
                .Select(_ =>
                    "double a = 1; double[] b = [2, 3]; "
                    + $"{Block(random, depth: 3, inLoop: false)} return a + 3 * b[0] + 7 * b[1];"
                ),
        ];
        var cases = bodies.Select(
            (body, i) => $"public static double Case{i}(int n) {{ {body} }} [Goal] Form G{i}() => Case{i}(N) * dx;\n"
        );
        var run = new GeneratorRun(Problem($"{Mass} int N {{ get; set; }} {string.Concat(cases)}"));
        var lowered = run.Lower();
        var type = GeneratorRun.Load(run.Input).GetType("P");
        for (var i = 0; i < Programs; i++)
        {
            var compiled = type.GetMethod($"Case{i}").CreateDelegate<Func<int, double>>();
            var settings = Enumerable.Range(-3, 12).ToArray();
            Assert.That(
                settings.Select(n => Evaluate(lowered.Goals[i], _ => n)),
                Is.EqualTo(settings.Select(compiled)),
                bodies[i]
            );
        }
    }

    private static string Block(Random random, int depth, bool inLoop) =>
        "{ "
        + string.Concat(Enumerable.Range(0, random.Next(1, 4)).Select(_ => Statement(random, depth, inLoop)))
        + "} ";

    private static string Statement(Random random, int depth, bool inLoop) =>
        random.Next(depth == 0 ? 4 : 8) switch
        {
            0 => $"a = b[{random.Next(2)}] - a + {random.Next(9)}; ",
            1 => $"b[{random.Next(2)}] += {Test(random)} ? a++ : n; ",
            2 => $"if ({Test(random)}) return a - {random.Next(99)}; ",
            3 => inLoop ? $"if ({Test(random)}) {(random.Next(2) == 0 ? "break" : "continue")}; " : "a *= 2; ",
            4 or 5 => $"if ({Test(random)}) {Block(random, depth - 1, inLoop)} else {Block(random, depth - 1, inLoop)}",
            6 => $"for (var i{depth} = 0; i{depth} < 3; "
                + $"i{depth}++) {{ a += b[i{depth} % 2]; {Block(random, depth - 1, inLoop: true)} }} ",
            _ => "switch (n % 3) "
                + $"{{ case 0: {Block(random, depth - 1, inLoop)} break; "
                + $"case 1 when a > 2: {Block(random, depth - 1, inLoop)} break; }} ",
        };

    private static string Test(Random random) =>
        random.Next(5) switch
        {
            0 => $"n > {random.Next(5)}",
            1 => $"n % 2 != {random.Next(2)}",
            2 => $"a < {random.Next(6)}",
            3 => $"!(b[0] >= n + {random.Next(4)})",
            _ => $"({Test(random)} {(random.Next(2) == 0 ? "&&" : "||")} {Test(random)})",
        };
}
