using System.Globalization;
using System.Text;
using FormCompiler.Meshes;
using FormCompiler.Meshes.Reading;
using static System.FormattableString;

namespace FormCompiler.Output;

/// <summary>Writes MSH 4.1 as text. There, groups belong to entities, so the cells or facets that are in the same regions make one entity.</summary>
internal sealed class GmshWriter(MeshData data, TextWriter writer)
{
    private const int LongestName = 127;

    public static void Write(Mesh mesh, TextWriter writer)
    {
        var (data, regionIndices) = (mesh.Data, mesh.CellRegionIndices());
        int[] ungrouped = [.. Enumerable.Range(0, regionIndices.Length).Where(cell => regionIndices[cell] < 0)];
        new GmshWriter(
            data with
            {
                CellGroups = Groups.Extend(data.CellGroups, GmshGroups.FillerName, ungrouped),
            },
            writer
        ).Write();
    }

    private void Write()
    {
        var facets = Entities(
            data.Dimension - 1,
            data.FacetGroups,
            Groups.Ascending([.. data.FacetGroups.SelectMany(group => group.Members)])
        );
        var cells = Entities(data.Dimension, data.CellGroups, [.. Enumerable.Range(0, data.CellCount)]);
        writer.WriteLine("$MeshFormat\n4.1 0 8\n$EndMeshFormat");
        WriteNames();
        WriteEntities([.. facets, .. cells]);
        WriteNodes();
        WriteElements([.. facets, .. cells]);
    }

    // A point entity is a single node.
    private static Entity[] Entities(int dimension, Group[] groups, int[] members)
    {
        var tags = new string[members.Length == 0 ? 0 : members[^1] + 1];
        foreach (var group in groups)
        {
            var extended = new Dictionary<string, string>();
            foreach (var member in group.Members)
            {
                var before = tags[member] ?? "";
                tags[member] = extended.TryGetValue(before, out var after)
                    ? after
                    : extended[before] = Invariant($"{before} {group.Tag}");
            }
        }

        return
        [
            .. members
                .GroupBy(member => (Tags: tags[member], Point: dimension == 0 ? member : 0))
                .Select((alike, index) => new Entity(dimension, index + 1, alike.Key.Tags, [.. alike])),
        ];
    }

    // The format has no escapes, and Gmsh cuts long names.
    private static string Abridged(string name)
    {
        var bytes = 0;
        return string.Concat(
            name.Replace('"', '\'')
                .Replace('\\', '/')
                .EnumerateRunes()
                .TakeWhile(rune => (bytes += rune.Utf8SequenceLength) <= LongestName)
        );
    }

    // Without a name, the tag 0 reads as no group, and a negative tag as a reversed entity of the positive one.
    private static IEnumerable<(int Dimension, int Tag, string Name)> NamesOf(int dimension, Group[] groups) =>
        groups
            .Where(group => group.Name is not null || group.Tag <= 0)
            .Select(group => (dimension, group.Tag, Markup.OneLine(group.Name ?? Invariant($"{group.Tag}"))));

    private void WriteNames()
    {
        (int Dimension, int Tag, string Name)[] names =
        [
            .. NamesOf(data.Dimension - 1, data.FacetGroups),
            .. NamesOf(data.Dimension, data.CellGroups),
        ];
        Section("PhysicalNames", Array.ConvertAll(names, entry => entry with { Name = Abridged(entry.Name) }));
        Section("UnabridgedNames", Array.FindAll(names, entry => entry.Name != Abridged(entry.Name)));

        void Section(string section, (int Dimension, int Tag, string Name)[] entries)
        {
            if (entries.Length > 0)
            {
                writer.WriteLine(Invariant($"${section}\n{entries.Length}"));
                Array.ForEach(entries, entry =>
                    writer.WriteLine(Invariant($"{entry.Dimension} {entry.Tag} \"{entry.Name}\""))
                );
                writer.WriteLine($"$End{section}");
            }
        }
    }

    private void WriteEntities(Entity[] entities)
    {
        writer.WriteLine("$Entities");
        writer.WriteLine(
            string.Join(
                ' ',
                Enumerable.Range(0, 4).Select(dimension => entities.Count(entity => entity.Dimension == dimension))
            )
        );
        Span<int> vertices = stackalloc int[4];
        foreach (var entity in entities)
        {
            var bounds = Bounds.Empty;
            foreach (var member in entity.Members)
            {
                foreach (var vertex in Oriented(entity, member, vertices))
                {
                    bounds = bounds.With(data.Vertex(vertex));
                }
            }

            var (low, high, tags) = (bounds.Low, bounds.High, Invariant($"{entity.Tags.Count(' ')}{entity.Tags}"));
            writer.WriteLine(
                Invariant($"{entity.Number} {low.X} {low.Y} {low.Z} ")
                    + (entity.Dimension == 0 ? tags : Invariant($"{high.X} {high.Y} {high.Z} {tags} 0"))
            );
        }

        writer.WriteLine("$EndEntities");
    }

    private void WriteNodes()
    {
        var (count, line) = (data.VertexCount, new StringBuilder());
        writer.WriteLine(Invariant($"$Nodes\n1 {count} 1 {count}\n{data.Dimension} 1 0 {count}"));
        for (var vertex = 0; vertex < count; vertex++)
        {
            writer.WriteLine(vertex + 1);
        }

        for (var vertex = 0; vertex < count; vertex++)
        {
            var (x, y, z) = data.Vertex(vertex);
            writer.WriteLine(line.Clear().Append(CultureInfo.InvariantCulture, $"{x} {y} {z}"));
        }

        writer.WriteLine("$EndNodes");
    }

    private void WriteElements(Entity[] entities)
    {
        var (count, number, line) = (entities.Sum(entity => entity.Members.Length), 0, new StringBuilder());
        writer.WriteLine(Invariant($"$Elements\n{entities.Length} {count} 1 {count}"));
        Span<int> vertices = stackalloc int[4];
        foreach (var entity in entities)
        {
            writer.WriteLine(
                Invariant(
                    $"{entity.Dimension} {entity.Number} {entity.Dimension switch { 0 => 15, 1 => 1, 2 => 2, _ => 4 }} {entity.Members.Length}"
                )
            );
            foreach (var member in entity.Members)
            {
                line.Clear().Append(++number);
                foreach (var vertex in Oriented(entity, member, vertices))
                {
                    line.Append(' ').Append(vertex + 1);
                }

                writer.WriteLine(line);
            }
        }

        writer.WriteLine("$EndElements");
    }

    // Cells are positive, and facets face outward: leaving out vertex k of a cell gives a facet with the sign (−1)^k.
    private Span<int> Oriented(Entity entity, int member, Span<int> room)
    {
        var vertices = room[..(entity.Dimension + 1)];
        var isCell = entity.Dimension == data.Dimension;
        (isCell ? data.Cell(member) : data.SideVertices(member)).CopyTo(vertices);
        var isPositive = data.IsPositive(isCell ? member : member / data.Corners);
        if (vertices.Length > 1 && isPositive != (isCell || (data.Dimension - member % data.Corners) % 2 == 0))
        {
            (vertices[0], vertices[1]) = (vertices[1], vertices[0]);
        }

        return vertices;
    }

    /// <summary>Tags has a space before each tag. Members are cells or sides.</summary>
    private sealed record Entity(int Dimension, int Number, string Tags, int[] Members);
}
