using System.ComponentModel;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. Reads a parameter that is an element of a list, and so may not exist.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ListElements
{
    // A NaN that no arithmetic gives, so that it is told from a parameter that the user left at NaN.
    private const long AbsentBits = 0x7FF8_0000_0000_0AB5;

    /// <summary>For generated code only. An absent element is an error, unless a branch guards its use.</summary>
    public static double Read(Func<double> read, string name, bool isGuarded)
    {
        ArgumentNullException.ThrowIfNull(read);
        try
        {
            return read();
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentOutOfRangeException)
        {
            return isGuarded
                ? BitConverter.Int64BitsToDouble(AbsentBits)
                : throw new InvalidOperationException(
                    $"A form reads {name}, which is past the end of its list. "
                        + "Make the list longer, or guard the read with an if on its length.",
                    error
                );
        }
    }

    internal static bool IsAbsent(double value) => BitConverter.DoubleToInt64Bits(value) == AbsentBits;
}
