namespace FormCompiler.Meshes;

/// <summary>Union-find on the numbers below a count. The root of each class is its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = [.. Enumerable.Range(0, count)];

    public void Join(int a, int b)
    {
        var rootOfA = Root(a);
        var rootOfB = Root(b);
        _parents[Math.Max(rootOfA, rootOfB)] = Math.Min(rootOfA, rootOfB);
    }

    /// <summary>The class of each number, with the classes numbered in the order of their lowest members.</summary>
    public (int[] Classes, int Count) Number()
    {
        var classes = new int[count];
        var classCount = 0;
        for (var item = 0; item < count; item++)
        {
            if (_parents[item] == item)
            {
                classes[item] = classCount;
                classCount++;
            }
            else
            {
                // A parent is lower than its child, so its class is known by now.
                classes[item] = classes[_parents[item]];
            }
        }

        return (classes, classCount);
    }

    /// <summary>Halves the path as it goes, which keeps later searches short.</summary>
    private int Root(int item)
    {
        while (_parents[item] != item)
        {
            _parents[item] = _parents[_parents[item]];
            item = _parents[item];
        }

        return item;
    }
}
