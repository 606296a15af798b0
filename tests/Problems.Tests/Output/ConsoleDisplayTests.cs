using FormCompiler;

namespace Problems.Tests.Output;

internal sealed class ConsoleDisplayTests
{
    [Test]
    public void RedirectedItPrintsTheRowsOfTheResultUnderOneHeadingForEachRun()
    {
        using var output = new StringWriter();
        using var display = new ConsoleDisplay(output, terminalWidth: null);
        var expected = new List<string>();
        foreach (var levels in new[] { 1, 3 })
        {
            var result = Samples.Run(1e-12, new AdaptiveOptions { Progress = display.Show, MaxLevels = levels });
            var linesAfterSummary = result.ToString().Split(Environment.NewLine)[2..];
            expected.Add($"{Samples.AwkwardName}, to the tolerance 1e-12");
            expected.AddRange(linesAfterSummary[..(1 + levels)]);
        }

        Assert.That(output.ToString().TrimEnd().Split(Environment.NewLine), Is.EqualTo(expected));
    }

    [Test]
    public void OnATerminalTheBarFitsAndIsFullOnlyAtTheEnd([Values(80, 100, 200)] int width)
    {
        using var output = new StringWriter();
        using var display = new ConsoleDisplay(output, width);
        Samples.Run(1e-6, new AdaptiveOptions { Progress = display.Show });
        var rows = output.ToString().TrimEnd().Split(Environment.NewLine)[2..];
        Assert.That(rows[0], Does.EndWith(".]   0%"));
        Assert.That(rows[^2], Does.Match(@"#\.+\]  \d\d%$"));
        Assert.That(rows[^1], Does.EndWith("#] 100%"));
        Assert.That(rows.Max(row => row.Length), Is.LessThan(width));
    }

    [Test]
    public void TheFirstInterruptStopsTheRunAndTheSecondTheProgram()
    {
        using var display = new ConsoleDisplay(TextWriter.Null, terminalWidth: null);
        Assert.That(display.TryCancelRun(), Is.False, "With no level there is no result to wait for.");
        void Show(Level level)
        {
            display.Show(level);
            if (level.Number >= 1)
            {
                Assert.That(display.TryCancelRun());
            }
        }

        var options = new AdaptiveOptions { CancellationToken = display.CancellationToken, Progress = Show };
        var result = Samples.Run(1e-12, options);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Cancelled));
        Assert.That(result.Levels, Has.Count.EqualTo(2));
        Assert.That(display.TryCancelRun(), Is.False, "The second interrupt ends the program.");
    }
}
