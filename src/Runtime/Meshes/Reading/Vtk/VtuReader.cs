using System.Xml.Linq;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads VTK's XML formats for an unstructured grid and for polygons.</summary>
internal static class VtuReader
{
    /// <summary>The lists of a file of polygons, in the order in which its arrays count the cells.</summary>
    private static readonly (string Name, int Type)[] PolygonLists =
    [
        ("Verts", VtkCellTypes.PolyVertex),
        ("Lines", VtkCellTypes.PolyLine),
        ("Polys", VtkCellTypes.Polygon),
        ("Strips", VtkCellTypes.TriangleStrip),
    ];

    public static MeshSource Read(ArraySegment<byte> content)
    {
        var arrays = new VtuArrays(content);
        var kind = arrays.Root.Setting("type") ?? "";
        if (kind is not ("UnstructuredGrid" or "PolyData"))
        {
            throw VtkMesh.NotUnstructured(kind);
        }

        if (arrays.Root.Children(kind).SelectMany(grid => grid.Children("Piece")).ToList() is not [var piece])
        {
            throw SafeXml.Error(arrays.Root, "the mesh is not in exactly one piece. Merge the pieces into one grid");
        }

        var mesh = new VtkMesh();
        mesh.AddPoints(arrays.Read(Find(piece, "Points", name: null)));
        if (kind == "PolyData")
        {
            foreach (var (list, type) in PolygonLists.Where(list => piece.NumericSetting($"NumberOf{list.Name}") > 0))
            {
                var nodes = arrays.Read(Find(piece, list, "connectivity"));
                mesh.AddCells(nodes, arrays.Read(Find(piece, list, "offsets")), _ => type);
            }
        }
        else
        {
            AddCells(mesh, arrays, piece);
        }

        foreach (var array in piece.Children("CellData").SelectMany(data => data.Children("DataArray")))
        {
            var name = array.Setting("Name") ?? "";
            if (VtuArrays.TypeNamed(array.Setting("type")) is { } type && VtkMesh.MayHoldRegions(name, type))
            {
                mesh.AddArray(name, arrays.Read(array));
            }
        }

        return mesh.ToSource();
    }

    private static void AddCells(VtkMesh mesh, VtuArrays arrays, XElement piece)
    {
        var ends = arrays.Read(Find(piece, "Cells", "offsets"));
        var types = arrays.Read(Find(piece, "Cells", "types"));
        if (ends.Length != types.Length || ends.Length != piece.NumericSetting("NumberOfCells"))
        {
            throw SafeXml.Error(piece, "the cells are not as many as announced. Save the mesh again");
        }

        mesh.AddCells(arrays.Read(Find(piece, "Cells", "connectivity")), ends, cell => types[cell]);
    }

    private static XElement Find(XElement piece, string list, string? name) =>
        piece
            .Children(list)
            .SelectMany(parent => parent.Children("DataArray"))
            .FirstOrDefault(array => name is null || array.Has("Name", name))
        ?? throw SafeXml.Error(piece, $"<{list}> lacks its {name ?? "array"}. Save the mesh again");
}
