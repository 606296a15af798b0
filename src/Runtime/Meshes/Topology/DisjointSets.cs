namespace FormCompiler.Meshes;

/// <summary>The numbers below a count, joined into classes.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    public void Join(int a, int b)
    {
        (a, b) = (Lowest(a), Lowest(b));
        _parents[Math.Max(a, b)] = Math.Min(a, b);
    }

    /// <summary>The class of each number, with the classes numbered in the order of their lowest members.</summary>
    public (int[] Classes, int Count) Number()
    {
        var (classes, next) = (new int[count], 0);
        for (var item = 0; item < count; item++)
        {
            classes[item] = _parents[item] == item ? next++ : classes[_parents[item]];
        }

        return (classes, next);
    }

    private int Lowest(int item)
    {
        while (_parents[item] != item)
        {
            item = _parents[item] = _parents[_parents[item]];
        }

        return item;
    }
}
