using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Makes a mesh of a source's elements of the highest dimension, and refuses what is not a mesh.</summary>
internal static class MeshBuilder
{
    /// <summary>The spread along an unused axis that is put down to round-off, as a share of the mesh's size.</summary>
    private const double Flatness = 1e-9;

    public static Mesh Build(MeshSource source)
    {
        source.Check();
        var dimension = source.Dimension;
        if (dimension < 1)
        {
            throw new InvalidDataException(
                "it holds no cells. Generate the mesh before saving it; in Gmsh, put the cells in a physical group too."
            );
        }

        var elements = source.Elements[dimension];
        var (listed, vertices) = CellRemoval.WithoutUnusedVertices(
            dimension,
            CollectionsMarshal.AsSpan(source.Nodes),
            3,
            [.. elements.Nodes]
        );
        CheckFlat(source, vertices, dimension);
        var (data, cellOf) = WithoutRepeats(listed);
        var topology = new Topology(data);
        CellChecks.Check(data, topology, cell => elements.Describe(Array.IndexOf(cellOf, cell)));

        var facets = source.Elements[dimension - 1];
        var strays = new SortedSet<int>();
        var facetGroups = facets.ToGroups(element =>
        {
            var side = FindSide(
                data,
                topology,
                Array.ConvertAll(facets.NodesOf(element).ToArray(), node => vertices[node])
            );
            _ = side < 0 && strays.Add(element);
            return side;
        });
        NoteOmissions(source, dimension, strays);
        NoteCracks(source, data);
        return new(
            data with
            {
                CellGroups = elements.ToGroups(element => cellOf[element]),
                FacetGroups = facetGroups,
                Notes = [.. source.Notes],
            },
            topology
        );
    }

    /// <summary>The first cell that has all the vertices, or −1.</summary>
    public static int FindCell(MeshData data, Topology topology, ReadOnlySpan<int> vertices)
    {
        if (vertices.Contains(-1))
        {
            return -1;
        }

        var around = topology.VertexCells[vertices[0]];
        for (var k = 1; k < vertices.Length; k++)
        {
            around =
                vertices[..k].Contains(vertices[k]) ? []
                : topology.VertexCells[vertices[k]].Length < around.Length ? topology.VertexCells[vertices[k]]
                : around;
        }

        foreach (var cell in around)
        {
            if (!vertices.ContainsAnyExcept(data.Cell(cell)))
            {
                return cell;
            }
        }

        return -1;
    }

    /// <summary>The first side that has exactly these vertices, or −1.</summary>
    public static int FindSide(MeshData data, Topology topology, ReadOnlySpan<int> vertices)
    {
        var cell = FindCell(data, topology, vertices);
        return cell < 0 ? -1 : data.SideOpposite(cell, data.Cell(cell)[data.Cell(cell).IndexOfAnyExcept(vertices)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CheckFlat(MeshSource source, int[] vertices, int dimension)
    {
        var bounds = Bounds.Empty;
        for (var node = 0; node < vertices.Length; node++)
        {
            if (vertices[node] >= 0)
            {
                bounds =
                    source.Node(node).Magnitude < 1e50
                        ? bounds.With(source.Node(node))
                        : throw new InvalidDataException(
                            $"a vertex is at {source.Node(node)}. Every coordinate must be a finite number below 1e50."
                        );
            }
        }

        for (var axis = dimension; axis < 3; axis++)
        {
            var (name, noise) = (
                "xyz"[axis],
                Flatness * bounds.Size.Length + 8 * PointArithmetic.Epsilon * bounds.Magnitude
            );
            if (bounds.Size[axis] > noise)
            {
                var range = Invariant($"{name} runs from {bounds.Low[axis]:G6} to {bounds.High[axis]:G6}");
                throw new InvalidDataException(
                    dimension == 2
                        ? $"its triangles form a surface in 3D ({range}). Put a plane mesh in the xy-plane. For a solid, mesh the volume (gmsh -3) and put it in a Physical Volume."
                        : $"its lines form a curve in space ({range}). Put a 1D mesh on the x-axis. For an area, mesh the surface (gmsh -2) and put it in a Physical Surface."
                );
            }

            if (Math.Abs(bounds.Low[axis]) > noise)
            {
                source.Notes.Add(Invariant($"All vertices have {name} = {bounds.Low[axis]}, which was dropped."));
            }
        }
    }

    /// <summary>Sorts each cell's vertices and keeps the first of equal cells: Gmsh 2 lists a cell once for each of its groups.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (MeshData Data, int[] CellOf) WithoutRepeats(MeshData listed)
    {
        var (cells, corners, cellOf, count) = (listed.Cells, listed.Corners, new int[listed.CellCount], 0);
        var table = new int[System.Numerics.BitOperations.RoundUpToPowerOf2(2 * (uint)cellOf.Length)];
        for (var element = 0; element < cellOf.Length; element++)
        {
            var cell = cells.AsSpan(element * corners, corners);
            MeshData.Sort(cell);
            var slot = HashCode.Combine(cell[0], cell[1], cell[^2], cell[^1]) & (table.Length - 1);
            while (table[slot] != 0 && !cell.SequenceEqual(listed.Cell(table[slot] - 1)))
            {
                slot = (slot + 1) & (table.Length - 1);
            }

            if (table[slot] == 0)
            {
                cell.CopyTo(cells.AsSpan(count * corners));
                table[slot] = ++count;
            }

            cellOf[element] = table[slot] - 1;
        }

        return (
            count == cellOf.Length ? listed : listed with { Cells = cells[..(count * corners)], IsRenumbered = true },
            cellOf
        );
    }

    private static void NoteCracks(MeshSource source, MeshData data)
    {
        var positions = new HashSet<Point>(data.VertexCount);
        if (
            Enumerable.Range(0, data.VertexCount).Where(vertex => !positions.Add(data.Vertex(vertex))).ToArray()
            is [var first, ..] repeated
        )
        {
            source.Notes.Add(
                Invariant(
                    $"{repeated.Length} vertices lie on others, the first at {data.Vertex(first)}, so the cells there are not joined. Unless that is a crack, merge them (in Gmsh, with Coherence)."
                )
            );
        }
    }

    private static void NoteOmissions(MeshSource source, int dimension, SortedSet<int> strays)
    {
        if (source.HasHigherOrder)
        {
            source.Notes.Add(
                "Higher-order cells were read by their corners. Use WithCurvedBoundary to keep a curved shape."
            );
        }

        if (strays.Count > 0)
        {
            source.Notes.Add(
                Invariant(
                    $"{strays.Count} elements of facet regions were left out because they are not facets of any cell; the first is {source.Elements[dimension - 1].Describe(strays.Min)}."
                )
            );
        }

        var lower = source.Elements[..(dimension - 1)].SelectMany(list => list.ToGroups(element => element)).ToArray();
        if (lower.Length > 0)
        {
            source.Notes.Add(
                $"Groups that are neither cells nor facets were left out: {string.Join(", ", lower.AsEnumerable())}."
            );
        }
    }
}
