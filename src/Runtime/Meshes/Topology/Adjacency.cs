using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>A list of lists: list i is Items[Starts[i]..Starts[i + 1]].</summary>
internal sealed class Adjacency(int[] starts, int[] items)
{
    public int[] Starts { get; } = starts;

    public int[] Items { get; } = items;

    public ReadOnlySpan<int> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.AsSpan(Starts[index], Starts[index + 1] - Starts[index]);
    }

    /// <summary>
    /// For each value below the count, the rows of the table [row, width] that hold it, in ascending order.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Adjacency Invert(int[] table, int width, int count)
    {
        // A counting sort. Each entry of starts first marks its list's end, and moves back as the list is filled.
        var starts = new int[count + 1];
        foreach (var value in table)
        {
            starts[value]++;
        }

        for (var value = 0; value < count; value++)
        {
            starts[value + 1] += starts[value];
        }

        var items = Pages.Uninitialised<int>(table.Length);
        for (var row = table.Length / width - 1; row >= 0; row--)
        {
            foreach (var value in table.AsSpan(row * width, width))
            {
                var position = starts[value] - 1;
                starts[value] = position;
                items[position] = row;
            }
        }

        return new Adjacency(starts, items);
    }
}
