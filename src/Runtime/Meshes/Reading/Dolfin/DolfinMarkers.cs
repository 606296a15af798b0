using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// One list of the tags that a DOLFIN file gives to entities of one dimension, and the regions that they make. An
/// entity is known by a cell and its local number there, or by DOLFIN's own number for it.
/// </summary>
internal sealed class DolfinMarkers(int dimension, int line, int? announcedSize)
{
    private readonly List<Marker> _markers = [];

    private int Dimension => dimension;

    private bool UsesNumbers => _markers.Exists(marker => marker.IsByNumber);

    /// <summary>The mesh with the regions of these lists, or null if they mark none of its cells or facets.</summary>
    public static Mesh? Apply(List<DolfinMarkers> lists, Mesh mesh)
    {
        var cellGroups = GroupsOf(lists, mesh, mesh.Dimension);
        var facetGroups = GroupsOf(lists, mesh, mesh.Dimension - 1);
        return RegionTransfer.Merge(mesh, cellGroups, facetGroups);
    }

    public void AddByCell(int cell, int localEntity, int? tag) => _markers.Add(new Marker(cell, localEntity, tag));

    public void AddByNumber(int number, int? tag) => _markers.Add(new Marker(number, LocalEntity: null, tag));

    private static Group[] GroupsOf(List<DolfinMarkers> lists, Mesh mesh, int dimension)
    {
        var membersByTag = lists
            .Where(list => list.Dimension == dimension)
            .SelectMany(list => list.TaggedMembers(mesh))
            .GroupBy(tagged => tagged.Tag, tagged => tagged.Member)
            .OrderBy(members => members.Key);
        return [.. membersByTag.Select(members => new Group(members.Key, null, Groups.Ascending([.. members])))];
    }

    /// <summary>DOLFIN's local facet k lacks vertex k, except that in an interval it is vertex k.</summary>
    private static int SideOf(Mesh mesh, int cell, int dolfinFacet)
    {
        var localFacet = mesh.Dimension == 1 ? dolfinFacet : mesh.Dimension - dolfinFacet;
        return mesh.Topology.FirstSide(cell * mesh.Data.Corners + localFacet);
    }

    /// <summary>Each facet's side, in the order in which a walk over the cells first meets them.</summary>
    private static int[] SidesAsMet(Mesh mesh)
    {
        var sides = new List<int>();
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            for (var facet = 0; facet < mesh.Data.Corners; facet++)
            {
                sides.Add(SideOf(mesh, cell, facet));
            }
        }

        return [.. sides.Distinct()];
    }

    /// <summary>The cell or the side of each marker that has a tag.</summary>
    private IEnumerable<(int Member, int Tag)> TaggedMembers(Mesh mesh)
    {
        Check(mesh);
        var areCells = dimension == mesh.Dimension;
        var sideOfNumber = UsesNumbers && !areCells ? NumberFacets(mesh) : [];
        foreach (var marker in _markers)
        {
            if (marker.Tag is not { } tag)
            {
                continue;
            }

            if (areCells)
            {
                yield return (marker.Index, tag);
            }
            else if (marker.LocalEntity is { } facet)
            {
                yield return (SideOf(mesh, marker.Index, facet), tag);
            }
            else
            {
                yield return (sideOfNumber[marker.Index], tag);
            }
        }
    }

    private void Check(Mesh mesh)
    {
        RegionTransfer.RequireOriginalNumbers(mesh);
        var count = mesh.Topology.Count(dimension);
        if (UsesNumbers && announcedSize is { } size && size != count)
        {
            var kind = dimension == mesh.Dimension ? "cells" : "facets";
            throw OtherMesh(Invariant($"there are values for {size} {kind}, but the mesh has {count}"));
        }

        foreach (var marker in _markers)
        {
            var indexCount = marker.IsByNumber ? count : mesh.CellCount;
            if (marker.Index >= indexCount || marker.LocalEntity > mesh.Dimension)
            {
                var local = marker.IsByNumber ? "" : Invariant($" (local entity {marker.LocalEntity})");
                throw OtherMesh(Invariant($"the index {marker.Index}{local} is out of range for {mesh}"));
            }
        }
    }

    /// <summary>
    /// The side for each of DOLFIN's facet numbers. It sorts facets by their vertices, but early versions took them as
    /// they met them, and a file does not say which wrote it. Tags follow the boundary and the interfaces in the right
    /// order, and are scattered in the wrong one.
    /// </summary>
    private int[] NumberFacets(Mesh mesh)
    {
        // A facet has at most three vertices: its first, its middle and its last.
        var data = mesh.Data;
        var asMet = SidesAsMet(mesh);
        var sorted = asMet
            .OrderBy(side => data.SideVertex(side, 0))
            .ThenBy(side => data.SideVertex(side, data.Dimension / 2))
            .ThenBy(side => data.SideVertex(side, data.Dimension - 1))
            .ToArray();
        return data.Dimension > 1 && Scatter(mesh, asMet) < Scatter(mesh, sorted) ? asMet : sorted;
    }

    /// <summary>How many vertices the tags touch in all. Boundary and interior facets count apart.</summary>
    private int Scatter(Mesh mesh, int[] sideOfNumber)
    {
        var touched = new HashSet<(int Vertex, int? Tag, bool IsOnBoundary)>();
        foreach (var marker in _markers.Where(marker => marker.IsByNumber))
        {
            var side = sideOfNumber[marker.Index];
            var isOnBoundary = mesh.Topology.Twin(side) < 0;
            foreach (var vertex in mesh.Data.SideVertices(side))
            {
                touched.Add((vertex, marker.Tag, isOnBoundary));
            }
        }

        return touched.Count;
    }

    private InvalidDataException OtherMesh(string evidence) =>
        new(
            Invariant($"in the values that start at line {line}, {evidence}. Give the file that belongs to this mesh.")
        );

    /// <summary>With a local entity the index is a cell's, and without one it is the entity's own.</summary>
    private readonly record struct Marker(int Index, int? LocalEntity, int? Tag)
    {
        public bool IsByNumber => LocalEntity is null;
    }
}
