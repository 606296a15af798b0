using System.Globalization;
using static System.FormattableString;

namespace FormCompiler.Adaptivity;

/// <summary>An adaptive run as plain text.</summary>
internal static class LevelTable
{
    public static string Header { get; } =
        $"{"level", 5} {"cells", 9} {"dofs", 9} {"value", 17} {"estimate", 10} {"bound", 9} {"Newton", 6} {"seconds", 8}";

    public static string Row(Level level) =>
        Invariant(
            $"{level.Number, 5} {level.CellCount, 9} {level.DofCount, 9} {(double.IsNaN(level.Value) ? "-" : Invariant($"{level.Value:G10}")), 17} {level.ErrorEstimate, 10:0.00e+00} {Size(level.ErrorBound), 9} {level.NewtonIterations, 6} {level.Elapsed.TotalSeconds, 8:F2}"
        );

    public static string Size(double error) =>
        double.IsFinite(error) ? error.ToString("0.00e+00", CultureInfo.InvariantCulture) : "-";

    public static string Of(AdaptiveResult result) =>
        string.Join(
            Environment.NewLine,
            [
                result.Summary,
                Header,
                .. result.Levels.Select(Row),
                $"Solved by {result.SolverName} in {result.Times}.",
                .. result.Solution.Mesh.Notes.Select(note => $"Mesh: {note}"),
            ]
        );

    /// <summary>The value, to two digits beyond what the bound vouches for.</summary>
    public static string Answer(AdaptiveResult result)
    {
        var digits = (int)
            Math.Clamp(
                double.IsFinite(result.ErrorBound) && result.Value != 0
                    ? Math.Log10(Math.Abs(result.Value) / result.ErrorBound) + 3
                    : 10,
                3,
                16
            );
        return double.IsNaN(result.Value)
            ? $"The {result.Name} is {Size(result.ErrorEstimate)}"
            : $"{result.Name} = {result.Value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture)}"
                + (
                    double.IsFinite(result.ErrorBound)
                        ? $" ± {Size(result.ErrorBound)}"
                        : ", with too few levels for an error bound"
                );
    }

    public static string Verdict(AdaptiveResult result)
    {
        var missed = Invariant($"NOT converged to the tolerance {result.Tolerance:0.##e+00}");
        return result.StopReason switch
        {
            StopReason.Converged => Invariant($"Converged to the tolerance {result.Tolerance:0.##e+00}")
                + (
                    result is { Method: DualMethod.Extrapolated, Dual: not null }
                        ? ", by the unguarded estimate of the extrapolated dual."
                        : "."
                ),
            StopReason.MaxDofs => $"{missed}: the next mesh would exceed MaxDofs. Raise it, or use a higher degree.",
            StopReason.MaxLevels => $"{missed}: MaxLevels was reached. Raise it.",
            StopReason.RoundOff => $"{missed}: round-off puts it out of reach. Ask for less.",
            StopReason.Cancelled => $"{missed}: the run was cancelled.",
            _ => $"{missed}: the next level failed. {result.Failure?.Message}",
        };
    }
}
