using System.Globalization;
using System.Text.RegularExpressions;

namespace Compiler.Tests.Project;

/// <summary>
/// Compares the output that a page shows with what its program printed. Spacing and times are ignored, and numbers
/// agree to the digits shown. "..." stands for any lines if it is alone, and otherwise for the rest of its line.
/// </summary>
internal static class ShownOutput
{
    private const string Ellipsis = "...";

    // Kernels of different SIMD widths round differently, which can change the last of a level's ten digits.
    private const double RelativeRoundOff = 1e-9;

    private static readonly Regex Number = new(@"-?\d+(?:\.(?<decimals>\d+))?(?:[eE](?<exponent>[-+]?\d+))?");

    // The text of PhaseTimes, and the last of the eight columns in a row of the table of levels.
    private static readonly Regex Time = new(@"[\d.]+ s \(assembly [^)]*\)|(?<=^\d+ \d+ \d+ \S+ \S+ \S+ \d+ )[\d.]+$");

    public static bool Matches(string shown, string printed) => LinesMatch(Lines(shown), Lines(printed));

    private static string[] Lines(string text) =>
        [
            .. text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line => Regex.Replace(line, @"\s+", " "))
                .Select(line => Time.Replace(line, "time")),
        ];

    private static bool LinesMatch(ReadOnlySpan<string> shown, ReadOnlySpan<string> printed)
    {
        if (shown.IsEmpty)
        {
            return printed.IsEmpty;
        }

        if (shown[0] != Ellipsis)
        {
            return !printed.IsEmpty && LineMatches(shown[0], printed[0]) && LinesMatch(shown[1..], printed[1..]);
        }

        for (var skipped = 0; skipped <= printed.Length; skipped++)
        {
            if (LinesMatch(shown[1..], printed[skipped..]))
            {
                return true;
            }
        }

        return false;
    }

    private static bool LineMatches(string shown, string printed)
    {
        var shownWords = Number.Replace(shown, "#");
        var printedWords = Number.Replace(printed, "#");
        var wordsMatch = shownWords.EndsWith(Ellipsis, StringComparison.Ordinal)
            ? printedWords.StartsWith(shownWords[..^Ellipsis.Length], StringComparison.Ordinal)
            : printedWords == shownWords;
        return wordsMatch && Number.Matches(shown).Zip(Number.Matches(printed), NumberMatches).All(matches => matches);
    }

    private static bool NumberMatches(Match shown, Match printed)
    {
        var exponent = shown.Groups["exponent"].Success ? ValueOf(shown.Groups["exponent"]) : 0;
        var lastDigit = Math.Pow(10, exponent - shown.Groups["decimals"].Length);
        var tolerance = lastDigit / 2 + RelativeRoundOff * Math.Abs(ValueOf(shown));
        return Math.Abs(ValueOf(printed) - ValueOf(shown)) <= tolerance;
    }

    private static double ValueOf(Group number) => double.Parse(number.Value, CultureInfo.InvariantCulture);
}
