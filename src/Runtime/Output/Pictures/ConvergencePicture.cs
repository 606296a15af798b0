using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>The levels of a run against their numbers of dofs.</summary>
internal static class ConvergencePicture
{
    public static Figure OfErrors(AdaptiveResult result)
    {
        var tolerance = Curve(result, "tolerance", Colours.Green, level => level.Tolerance) with
        {
            HasDots = result.Levels.Count == 1,
        };
        Series[] curves = result.Dual is null
            ? [tolerance, Curve(result, result.Name, Colours.Blue, level => level.ErrorEstimate)]
            :
            [
                tolerance,
                Curve(result, "sum of indicators", Colours.Grey, level => level.IndicatorSum),
                Curve(result, "|estimate|", Colours.Orange, level => Math.Abs(level.ErrorEstimate)),
                .. result.Method == DualMethod.Enriched
                    ? [Curve(result, "bound", Colours.Blue, level => level.ErrorBound)]
                    : (Series[])[],
            ];
        var verdict = Invariant(
            $"{(result.Converged ? "Converged" : "NOT converged")} to the tolerance {Axis.Format(result.Tolerance, 3)}"
        );
        var figure = new Figure(
            Chart.Width,
            result.Dual is null ? "Residual norm" : $"Error in {result.Name}",
            verdict,
            result.Converged ? Colours.Muted : Colours.Red
        );
        return new Chart("dofs", curves) { HasLogarithmicX = true, HasLogarithmicY = true }.DrawOn(figure);
    }

    public static Figure OfValues(AdaptiveResult result)
    {
        Series[] curves =
        [
            Curve(result, "value + estimate", Colours.Orange, level => level.CorrectedValue),
            Curve(result, "value", Colours.Blue, level => level.Value),
        ];
        return new Chart("dofs", curves) { HasLogarithmicX = true }.DrawOn(
            new Figure(Chart.Width, result.Name, "On each level")
        );
    }

    private static Series Curve(AdaptiveResult result, string name, int colour, Func<Level, double> valueOf) =>
        new(name, colour, [.. result.Levels.Select(level => new Point(level.DofCount, valueOf(level)))], HasDots: true);
}
