using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>Takes cells, and the vertices that no cell uses, out of a mesh.</summary>
internal sealed class CellRemoval
{
    /// <summary>The new number of a cell, a side or a vertex that is gone.</summary>
    private const int Removed = -1;

    private readonly MeshData _data;
    private readonly Topology _topology;

    /// <summary>The new number of each old cell.</summary>
    private readonly int[] _newCells;

    /// <summary>[new cell, local vertex], holding the old numbers of the vertices.</summary>
    private readonly List<int> _keptCells = [];

    private CellRemoval(MeshData data, Topology topology, int[] removed)
    {
        _data = data;
        _topology = topology;
        _newCells = new int[data.CellCount];
        foreach (var cell in removed)
        {
            _newCells[cell] = Removed;
        }

        for (var cell = 0; cell < _newCells.Length; cell++)
        {
            if (_newCells[cell] != Removed)
            {
                _newCells[cell] = _keptCells.Count / data.Corners;
                _keptCells.AddRange(data.Cell(cell));
            }
        }
    }

    /// <summary>What is left, and those of its sides that faced a removed cell.</summary>
    public static (MeshData Remainder, int[] ExposedSides) Remove(MeshData data, Topology topology, int[] removed)
    {
        if (removed.Length == data.CellCount)
        {
            throw new ArgumentException(
                "The predicate holds in every cell, so nothing would be left. It should select the cells to remove."
            );
        }

        var removal = new CellRemoval(data, topology, removed);
        var facingSides = removed.SelectMany(data.SidesOf).Select(topology.Twin);
        return (removal.Remainder(), Survivors(facingSides, removal.NewSide));
    }

    /// <summary>
    /// Makes vertices of those nodes [node, width] that the cells use, and renumbers the cells in place. Also gives
    /// each node's vertex, or −1 if it is unused.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (MeshData Data, int[] Vertices) WithoutUnusedVertices(
        int dimension,
        ReadOnlySpan<double> nodes,
        int width,
        int[] cells
    )
    {
        var isUsed = new bool[nodes.Length / width];
        foreach (var node in cells)
        {
            isUsed[node] = true;
        }

        var vertices = new int[isUsed.Length];
        var coordinates = new double[isUsed.AsSpan().Count(true) * dimension];
        var count = 0;
        for (var node = 0; node < vertices.Length; node++)
        {
            if (isUsed[node])
            {
                nodes.Slice(node * width, dimension).CopyTo(coordinates.AsSpan(count * dimension));
                vertices[node] = count;
                count++;
            }
            else
            {
                vertices[node] = Removed;
            }
        }

        foreach (ref var node in cells.AsSpan())
        {
            node = vertices[node];
        }

        return (new MeshData(dimension, coordinates, cells), vertices);
    }

    /// <summary>The new numbers of those cells or sides that are left, in ascending order.</summary>
    private static int[] Survivors(IEnumerable<int> items, Func<int, int> newNumber) =>
        Groups.Ascending([.. items.Select(newNumber).Where(item => item != Removed)]);

    private MeshData Remainder()
    {
        var (bare, vertices) = WithoutUnusedVertices(
            _data.Dimension,
            _data.Coordinates,
            _data.Dimension,
            [.. _keptCells]
        );
        var remainder = VertexGroups
            .Renumbered(bare, _data, vertices)
            .Inherit(
                _data,
                cells => Survivors(cells, cell => _newCells[cell]),
                sides => Survivors(sides, NewSideOfFacet)
            );
        var keptCells = Enumerable.Range(0, _newCells.Length).Where(cell => _newCells[cell] != Removed);
        return remainder with { Seam = RemainingSeam(), Maps = _data.Maps?.Subset(keptCells) };
    }

    private int[] RemainingSeam()
    {
        var seam = new List<int>();
        foreach (var (side, image) in _data.SeamPairs())
        {
            if (NewSide(side) != Removed && NewSide(image) != Removed)
            {
                seam.AddRange(NewSide(side), NewSide(image));
            }
        }

        return [.. seam];
    }

    private int NewSide(int side)
    {
        if (side == Topology.NoSide)
        {
            return Removed;
        }

        var cell = _newCells[_data.CellOf(side)];
        return cell == Removed ? Removed : cell * _data.Corners + _data.LocalFacetOf(side);
    }

    /// <summary>A facet stays in its regions as long as either of its cells is left.</summary>
    private int NewSideOfFacet(int side)
    {
        var newSide = NewSide(side);
        return newSide != Removed ? newSide : NewSide(_topology.Unjoined.Twin(side));
    }
}
