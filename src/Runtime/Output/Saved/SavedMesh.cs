using FormCompiler.Meshes;

namespace FormCompiler.Output.Saved;

/// <summary>The mesh in a saved solution, with its regions, curved shapes, periodic seam and notes.</summary>
internal static class SavedMesh
{
    public static void Write(BinaryWriter writer, MeshData data)
    {
        writer.WriteNumbers(data.Coordinates);
        writer.WriteNumbers(data.Cells);
        writer.WriteList(data.CellGroups, group => WriteGroup(writer, group));
        writer.WriteList(data.FacetGroups, group => WriteGroup(writer, group));
        writer.WriteList(data.Curves, curve => SavedCurve.Write(writer, data, curve));
        writer.WriteNumbers(data.Seam);
        writer.WriteList(data.Notes, writer.Write);
        writer.Write(data.IsRenumbered);
    }

    public static MeshData Read(BinaryReader reader, int dimension, IReadOnlyList<Shape> projections)
    {
        var coordinates = reader.ReadNumbers<double>();
        var cells = reader.ReadIndices(limit: coordinates.Length / dimension);
        var data = new MeshData(dimension, coordinates, cells);
        var sideCount = cells.Length;

        // These are read in the order in which they stand.
        return data with
        {
            CellGroups = reader.ReadList(() => ReadGroup(reader, data.CellCount)),
            FacetGroups = reader.ReadList(() => ReadGroup(reader, sideCount)),
            Curves = reader.ReadList(() => SavedCurve.Read(reader, data, projections)),
            Seam = reader.ReadIndices(sideCount),
            Notes = reader.ReadList(reader.ReadString),
            IsRenumbered = reader.ReadBoolean(),
        };
    }

    public static void WriteVertexGroups(BinaryWriter writer, MeshData data)
    {
        writer.WriteList(data.CurveGroups, group => WriteGroup(writer, group));
        writer.WriteList(data.PointGroups, group => WriteGroup(writer, group));
    }

    public static MeshData ReadVertexGroups(BinaryReader reader, MeshData data) =>
        data with
        {
            CurveGroups = reader.ReadList(() => ReadGroup(reader, data.VertexCount)),
            PointGroups = reader.ReadList(() => ReadGroup(reader, data.VertexCount)),
        };

    private static void WriteGroup(BinaryWriter writer, Group group)
    {
        string[] names = group.Name is null ? [] : [group.Name];
        writer.Write(group.Tag);
        writer.WriteList(names, writer.Write);
        writer.WriteNumbers(group.Members);
    }

    private static Group ReadGroup(BinaryReader reader, int memberLimit)
    {
        var tag = reader.ReadInt32();
        var names = reader.ReadList(reader.ReadString);
        var members = reader.ReadIndices(memberLimit);
        return new Group(tag, names.FirstOrDefault(), members);
    }
}
