using FormCompiler;

namespace Problems.Tests.Output;

internal sealed class ConsoleDisplayTests
{
    [Test]
    public void RedirectedItPrintsTheRowsOfTheResultUnderOneHeadingForEachRun()
    {
        using var output = new StringWriter();
        using var display = new ConsoleDisplay(output, terminalWidth: 0);
        var results = Array.ConvertAll([1, 3], levels =>
            Samples.Run(1e-12, new AdaptiveOptions { Progress = display.Show, MaxLevels = levels })
        );
        var expected = results.SelectMany(result =>
            result
                .ToString()
                .Split(Environment.NewLine)[2..^1]
                .Prepend($"{Samples.AwkwardName}, to the tolerance 1e-12")
        );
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
        using var display = new ConsoleDisplay(TextWriter.Null, 0);
        Assert.That(display.Interrupt(), Is.False, "With no level there is no result to wait for.");
        void Show(Level level)
        {
            display.Show(level);
            Assert.That(level.Number < 1 || display.Interrupt());
        }

        var result = Samples.Run(
            1e-12,
            new AdaptiveOptions { CancellationToken = display.CancellationToken, Progress = Show }
        );
        Assert.That(
            (result.StopReason, result.Levels.Count, display.Interrupt()),
            Is.EqualTo((StopReason.Cancelled, 2, false))
        );
    }
}
