using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>The cells or facets that an integral covers on a mesh, and this process's part of them.</summary>
internal sealed class Domain
{
    private readonly Mesh _mesh;
    private readonly CellSet[] _all;

    public Domain(Mesh mesh, CellSet[] sets, bool[]? ownedCells)
    {
        _mesh = mesh;
        _all = sets;
        if (mesh.HasCurvedCells)
        {
            _all = [.. _all.SelectMany(set => set.SplitByCurvature(mesh))];
        }

        Owned = ownedCells is null ? _all : Array.ConvertAll(_all, set => set.Within(ownedCells));
    }

    /// <summary>This process's part. An interior facet belongs to the owner of its plus side.</summary>
    public CellSet[] Owned { get; }

    /// <summary>The items of this process's part that have one of the chosen cells on either side.</summary>
    public CellSet[] OwnedTouching(bool[] chosen) => Array.ConvertAll(Owned, set => set.Touching(chosen));

    /// <summary>The measure of every item, owned or not, so that all processes choose the same quadrature.</summary>
    public IEnumerable<double> Measures()
    {
        foreach (var set in _all)
        {
            for (var item = 0; item < set.Count; item++)
            {
                yield return set.Measure(_mesh, item);
            }
        }
    }

    /// <summary>
    /// The cells of some regions, or all if there are none. They come in an order that keeps neighbours together, so
    /// that a chunk of them touches few others.
    /// </summary>
    public static int[] CellsIn(Mesh mesh, Region[] regions)
    {
        var order = mesh.SpatialOrder ?? [.. Enumerable.Range(0, mesh.CellCount)];
        if (regions.Length == 0)
        {
            return order;
        }

        var isChosen = new bool[mesh.CellCount];
        foreach (var region in regions)
        {
            foreach (var cell in mesh.CellsIn(region))
            {
                isChosen[cell] = true;
            }
        }

        return Array.FindAll(order, cell => isChosen[cell]);
    }
}
