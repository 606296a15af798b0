using FormCompiler;
using FormCompiler.Output.Pictures;

namespace Paper;

/// <summary>An adaptive run whose goal is known, and what the paper plots of it.</summary>
internal sealed record Experiment(string FileName, string Title, AdaptiveResult Result, double Exact)
{
    public void Print()
    {
        Console.WriteLine(
            $"{Title}{Environment.NewLine}{"dofs", 8} {"error", 10} {"estimate", 10} {"indicators", 10} "
                + $"{"estimate/error", 15} {"indicators/error", 17}"
        );
        foreach (var level in Result.Levels)
        {
            var error = Exact - level.Value;
            var estimate = level.ErrorEstimate;
            var sum = level.IndicatorSum;
            Console.Write(FormattableString.Invariant($"{level.DofCount, 8} {error, 10:0.00e+00} "));
            Console.Write(FormattableString.Invariant($"{estimate, 10:0.00e+00} {sum, 10:0.00e+00} "));
            Console.WriteLine(FormattableString.Invariant($"{estimate / error, 15:F2} {sum / Error(level), 17:F2}"));
        }

        Console.WriteLine();
    }

    public void Draw(string folder)
    {
        Save(
            folder,
            "errors",
            "Errors",
            Curve("sum of indicators", Colours.Grey, level => level.IndicatorSum),
            Curve("|estimate|", Colours.Orange, level => Math.Abs(level.ErrorEstimate)),
            Curve("|error|", Colours.Blue, Error)
        );
        Save(
            folder,
            "efficiency",
            "Efficiency indices",
            Curve("sum of indicators / |error|", Colours.Grey, level => level.IndicatorSum / Error(level)),
            Curve("|estimate / error|", Colours.Orange, level => Math.Abs(level.ErrorEstimate) / Error(level))
        );
    }

    public void DrawBeside(Experiment uniform, string folder) =>
        Save(
            folder,
            "uniform",
            "Error in the goal",
            uniform.Curve("uniform", Colours.Grey, Error),
            Curve("adaptive", Colours.Blue, Error)
        );

    private double Error(Level level) => Math.Abs(Exact - level.Value);

    private Series Curve(string name, int colour, Func<Level, double> valueOf) =>
        new(name, colour, [.. Result.Levels.Select(level => new Point(level.DofCount, valueOf(level)))], HasDots: true);

    private void Save(string folder, string kind, string subtitle, params Series[] curves) =>
        Figure.Save(Path.Combine(folder, $"{FileName}-{kind}.svg"), () =>
            new Chart("dofs", curves) { HasLogarithmicX = true, HasLogarithmicY = true }.DrawOn(
                new Figure(Chart.Width, Title, subtitle)
            )
        );
}
