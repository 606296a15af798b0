using System.Runtime.CompilerServices;

namespace FormCompiler.Elements;

/// <summary>Removes the noise from tables, so that the compiler can drop their zeros and skip their ones.</summary>
internal static class RoundOff
{
    // The round-off that a short sum may gather, relative to its terms: some 45 times the machine epsilon.
    private const double RelativeNoise = 1e-14;

    /// <summary>The nearest multiple of ½, if round-off in terms of this magnitude explains the difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Snap(double value, double magnitude)
    {
        var nearest = Math.Floor(2 * value + 0.5) / 2;
        return Math.Abs(value - nearest) <= RelativeNoise * magnitude ? nearest : value;
    }
}
