using System.Numerics;
using System.Runtime.CompilerServices;
using Numerics = System.Numerics;

namespace FormCompiler.Assembly;

/// <summary>
/// Searches and sorts the short rows of a pattern by counting, in SIMD lanes, how many entries are smaller. That is
/// more comparisons than usual, but none of them is a branch.
/// </summary>
internal static unsafe class CountingSearch
{
    /// <summary>
    /// Whole vectors are read and written, so callers leave room for this many integers, the widest vector, after the
    /// values sought or sorted and after the positions.
    /// </summary>
    public const int Overrun = 16;

    // Counting compares each value with the whole row, so longer rows go to the usual algorithms.
    private const int LongestCounted = 160;

    /// <summary>The position of each wanted value among ascending ones that include it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void InSorted(int* values, int length, int* wanted, int count, int* positions)
    {
        if (length <= LongestCounted)
        {
            CountSmaller(values, length, wanted, count, positions);
            return;
        }

        for (var i = 0; i < count; i++)
        {
            positions[i] = new ReadOnlySpan<int>(values, length).BinarySearch(wanted[i]);
        }
    }

    /// <summary>Sorts distinct values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Sort(int* values, int length)
    {
        if (length > LongestCounted)
        {
            new Span<int>(values, length).Sort();
            return;
        }

        var positions = stackalloc int[LongestCounted + Overrun];
        var sorted = stackalloc int[LongestCounted];
        CountSmaller(values, length, values, length, positions);
        for (var i = 0; i < length; i++)
        {
            sorted[positions[i]] = values[i];
        }

        for (var i = 0; i < length; i++)
        {
            values[i] = sorted[i];
        }
    }

    // A comparison gives −1 where it holds. Even and odd entries have sums of their own, which do not wait for each
    // other.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountSmaller(int* values, int length, int* wanted, int count, int* counts)
    {
        for (var first = 0; first < count; first += Vector<int>.Count)
        {
            var targets = Numerics.Vector.Load(wanted + first);
            var even = Vector<int>.Zero;
            var odd = Vector<int>.Zero;
            for (var i = 1; i < length; i += 2)
            {
                even -= Numerics.Vector.GreaterThan(targets, new Vector<int>(values[i - 1]));
                odd -= Numerics.Vector.GreaterThan(targets, new Vector<int>(values[i]));
            }

            if (length % 2 == 1)
            {
                even -= Numerics.Vector.GreaterThan(targets, new Vector<int>(values[length - 1]));
            }

            Numerics.Vector.Store(even + odd, counts + first);
        }
    }
}
