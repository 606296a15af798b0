using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Makes a mesh of a source. Its elements of the highest dimension become the cells, and its groups the regions of
/// their dimensions. What is left out gets a note.
/// </summary>
internal static class MeshBuilder
{
    public static Mesh Build(MeshSource source, bool isStraight = false)
    {
        if (source.KindWithUnreadNodes is { } kind && !isStraight)
        {
            throw new InvalidDataException(
                $"it holds {kind.Plural} of an order above 2, which cannot be split. Mesh at order 2, or with "
                    + "triangles or tetrahedra alone. Mesh.LoadStraight reads the corners alone."
            );
        }

        if (source.CheckAndSplit() is { } splitNote)
        {
            source.Notes.Add(splitNote);
        }

        var dimension = source.Dimension;
        if (dimension < 1)
        {
            throw new InvalidDataException(
                "it holds no cells. Generate the mesh before saving it; in Gmsh, put the cells in a physical group too."
            );
        }

        var elements = source.Elements[dimension];
        VertexChecks.TurnIntoFirstAxes(source, dimension);
        var (listed, vertexOfNode) = CellRemoval.WithoutUnusedVertices(
            dimension,
            CollectionsMarshal.AsSpan(source.Nodes),
            MeshSource.Axes,
            [.. elements.Nodes]
        );
        VertexChecks.CheckCoordinates(source, vertexOfNode, dimension);

        var (data, cellOfElement) = WithoutRepeatedCells(listed);
        var topology = new Topology(data);
        CellChecks.Check(data, topology, cell => elements.Describe(Array.IndexOf(cellOfElement, cell)));

        var maps = isStraight ? null : FileGeometry.Read(source, data, vertexOfNode, cellOfElement);

        var cellGroups = elements.ToGroups(element => cellOfElement[element]);
        var facetGroups = FacetGroups(source, new CellSearch(data, topology), vertexOfNode);
        var withRegions = data with { CellGroups = cellGroups, FacetGroups = facetGroups, Maps = maps };
        withRegions = new LowerGroups(source, withRegions, topology, vertexOfNode).AddToData();
        VertexChecks.NoteCoincident(source, data);

        var mesh = new Mesh(withRegions with { Notes = [.. source.Notes] }, topology);
        return LooseParts.Note(mesh) is { } note ? mesh.WithNote(note) : mesh;
    }

    /// <summary>
    /// Sorts each cell's vertices and keeps the first of equal cells, because Gmsh 2 lists a cell once for each of its
    /// groups. The listed cells are overwritten.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (MeshData Data, int[] CellOfElement) WithoutRepeatedCells(MeshData listed)
    {
        var cells = listed.Cells;
        var corners = listed.Corners;
        var cellOfElement = new int[listed.CellCount];
        var keptCount = 0;

        // A hash table with linear probing, at most half full. An entry is a kept cell's number plus 1, or 0 if free.
        var table = new int[BitOperations.RoundUpToPowerOf2(2 * (uint)cellOfElement.Length)];
        var mask = table.Length - 1;
        for (var element = 0; element < cellOfElement.Length; element++)
        {
            var cell = cells.AsSpan(element * corners, corners);
            MeshData.Sort(cell);
            var bucket = HashCode.Combine(cell[0], cell[1], cell[^2], cell[^1]) & mask;
            while (table[bucket] != 0 && !cell.SequenceEqual(listed.Cell(table[bucket] - 1)))
            {
                bucket = (bucket + 1) & mask;
            }

            if (table[bucket] == 0)
            {
                cell.CopyTo(cells.AsSpan(keptCount * corners));
                table[bucket] = keptCount + 1;
                keptCount++;
            }

            cellOfElement[element] = table[bucket] - 1;
        }

        if (keptCount == cellOfElement.Length)
        {
            return (listed, cellOfElement);
        }

        return (listed with { Cells = cells[..(keptCount * corners)], IsRenumbered = true }, cellOfElement);
    }

    /// <summary>The facet regions, without the stray elements that are no facet of any cell.</summary>
    private static Group[] FacetGroups(MeshSource source, CellSearch search, int[] vertexOfNode)
    {
        var facets = source.Elements[source.Dimension - 1];
        var strays = new SortedSet<int>();
        var groups = facets.ToGroups(element =>
        {
            var vertices = Array.ConvertAll(facets.NodesOf(element).ToArray(), node => vertexOfNode[node]);
            var side = search.FindSide(vertices);
            if (side < 0)
            {
                strays.Add(element);
            }

            return side;
        });

        if (strays.Count > 0)
        {
            source.Notes.Add(
                Invariant($"{strays.Count} elements of facet regions were left out ")
                    + $"because they are not facets of any cell; the first is {facets.Describe(strays.Min)}."
            );
        }

        return groups;
    }
}
