using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes;

/// <summary>Takes cells, and the vertices that no cell uses, out of a mesh.</summary>
internal static class CellRemoval
{
    /// <summary>What is left, and those of its sides that faced a removed cell.</summary>
    public static (MeshData Remainder, int[] Bared) Remove(Mesh mesh, int[] removed)
    {
        var (data, corners) = (mesh.Data, mesh.Data.Corners);
        if (removed.Length == data.CellCount)
        {
            throw new ArgumentException(
                "The predicate holds in every cell, so nothing would be left. It should select the cells to remove."
            );
        }

        var (numbers, cells) = (new int[data.CellCount], new List<int>());
        Array.ForEach(removed, cell => numbers[cell] = -1);
        for (var cell = 0; cell < numbers.Length; cell++)
        {
            if (numbers[cell] == 0)
            {
                numbers[cell] = cells.Count / corners;
                cells.AddRange(data.Cell(cell));
            }
        }

        int Side(int side) =>
            side < 0 || numbers[side / corners] < 0 ? -1 : numbers[side / corners] * corners + side % corners;
        int EitherSide(int side) => Side(side) >= 0 ? Side(side) : Side(mesh.Topology.Unjoined.Twin(side));
        static int[] Kept(IEnumerable<int> items) => Groups.Ascending([.. items.Where(item => item >= 0)]);

        var rest = WithoutUnusedVertices(data.Dimension, data.Coordinates, data.Dimension, [.. cells])
            .Data.Inherit(
                data,
                members => Kept(members.Select(cell => numbers[cell])),
                sides => Kept(sides.Select(EitherSide))
            );
        var seam = data.Seam.Select(Side).Chunk(2).Where(pair => pair.Min() >= 0).SelectMany(pair => pair);
        var bared = removed
            .SelectMany(cell => Enumerable.Range(cell * corners, corners))
            .Select(side => Side(mesh.Topology.Twin(side)));
        return (rest with { Seam = [.. seam] }, Kept(bared));
    }

    /// <summary>Renumbers the cells in place to use only their own nodes, given as [node, width]. Also gives each node's vertex, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (MeshData Data, int[] Vertices) WithoutUnusedVertices(
        int dimension,
        ReadOnlySpan<double> nodes,
        int width,
        int[] cells
    )
    {
        var (vertices, count) = (new int[nodes.Length / width], 0);
        foreach (var node in cells)
        {
            vertices[node] = 1;
        }

        var coordinates = new double[vertices.AsSpan().Count(1) * dimension];
        for (var node = 0; node < vertices.Length; node++)
        {
            vertices[node] = vertices[node] == 0 ? -1 : count++;
            if (vertices[node] >= 0)
            {
                nodes.Slice(node * width, dimension).CopyTo(coordinates.AsSpan(vertices[node] * dimension));
            }
        }

        foreach (ref var node in cells.AsSpan())
        {
            node = vertices[node];
        }

        return (new(dimension, coordinates, cells), vertices);
    }
}
