using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>The tags that a DOLFIN file gives to entities of one dimension, each known by a cell and a local number, or by a number of its own.</summary>
internal sealed class DolfinMarkers(int dimension, int line, int? size)
{
    private readonly List<(int Index, int? Local, int? Tag)> _entries = [];

    private int Dimension => dimension;

    /// <summary>The mesh with these regions, or null if they mark none of its cells or facets.</summary>
    public static Mesh? Apply(List<DolfinMarkers> all, Mesh mesh)
    {
        Group[] Collect(int dimension) =>
            [
                .. all.Where(markers => markers.Dimension == dimension)
                    .SelectMany(markers => markers.Resolve(mesh))
                    .Where(mark => mark.Tag is not null)
                    .GroupBy(mark => mark.Tag!.Value, mark => mark.Member)
                    .OrderBy(group => group.Key)
                    .Select(group => new Group(group.Key, null, Groups.Ascending([.. group]))),
            ];

        return RegionTransfer.Merge(mesh, Collect(mesh.Dimension), Collect(mesh.Dimension - 1));
    }

    public void Add(int index, int? local, int? tag) => _entries.Add((index, local, tag));

    /// <summary>DOLFIN's local facet k lacks vertex k, except that in an interval it is vertex k.</summary>
    private static int Side(Mesh mesh, int cell, int local) =>
        mesh.Topology.FirstSide(cell * mesh.Data.Corners + (mesh.Dimension == 1 ? local : mesh.Dimension - local));

    private IEnumerable<(int Member, int? Tag)> Resolve(Mesh mesh)
    {
        RegionTransfer.RequireOriginalNumbers(mesh);
        var (areCells, areNumbered) = (dimension == mesh.Dimension, _entries.Exists(entry => entry.Local is null));
        var (count, kind) = (mesh.Topology.Count(dimension), areCells ? "cells" : "facets");
        if (areNumbered && (size ?? count) != count)
        {
            throw Error(
                Invariant(
                    $"there are values for {size} {kind}, but the mesh has {count}. Give the file that belongs to this mesh"
                )
            );
        }

        foreach (
            var (index, local, _) in _entries.Where(entry =>
                entry.Index >= (entry.Local is null ? count : mesh.CellCount) || entry.Local > mesh.Dimension
            )
        )
        {
            throw Error(
                Invariant(
                    $"the index {index}{(local is null ? "" : Invariant($" (local entity {local})"))} is out of range for {mesh}. Give the file that belongs to this mesh"
                )
            );
        }

        var sides = areNumbered && !areCells ? NumberFacets(mesh) : [];
        return _entries.Select(entry =>
            (
                areCells ? entry.Index
                : entry.Local is { } local ? Side(mesh, entry.Index, local)
                : sides[entry.Index],
                entry.Tag
            )
        );
    }

    /// <summary>
    /// The side for each of DOLFIN's facet numbers. It sorts facets by their vertices, but early versions took them as they met them,
    /// and a file does not say which wrote it. Tags follow the boundary and interfaces in the right order, and are scattered in the wrong one.
    /// </summary>
    private int[] NumberFacets(Mesh mesh)
    {
        var data = mesh.Data;
        int[] met =
        [
            .. Enumerable
                .Range(0, data.Cells.Length)
                .Select(slot => Side(mesh, slot / data.Corners, slot % data.Corners))
                .Distinct(),
        ];
        int[] sorted =
        [
            .. met.OrderBy(side =>
                (
                    data.SideVertex(side, 0),
                    data.SideVertex(side, data.Dimension / 2),
                    data.SideVertex(side, data.Dimension - 1)
                )
            ),
        ];
        int Scatter(int[] sides) =>
            _entries
                .Where(entry => entry.Local is null)
                .SelectMany(entry =>
                    data.SideVertices(sides[entry.Index])
                        .Select(vertex => (vertex, entry.Tag, mesh.Topology.Twin(sides[entry.Index]) < 0))
                )
                .Distinct()
                .Count();

        return data.Dimension > 1 && Scatter(met) < Scatter(sorted) ? met : sorted;
    }

    private InvalidDataException Error(string problem) =>
        new(Invariant($"in the values that start at line {line}, {problem}."));
}
