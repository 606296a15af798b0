using System.Globalization;
using System.Xml;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads DOLFIN XML: a mesh, values on its cells and facets, or both.</summary>
internal sealed class DolfinReader(XmlReader reader, int length)
{
    /// <summary>No vertex or cell can be written in fewer bytes.</summary>
    private const int ShortestEntry = 16;

    private static readonly string[] Axes = ["x", "y", "z"];
    private static readonly string[] Corners = ["v0", "v1", "v2", "v3"];

    private readonly MeshSource _source = new();
    private readonly List<DolfinMarkers> _markers = [];

    /// <summary>The dimension of the cells, or 0 in a file without a mesh.</summary>
    private int _dimension;

    public static Mesh ReadMesh(ArraySegment<byte> content)
    {
        var file = Read(content);
        return file._dimension == 0 && file._markers.Count > 0
            ? throw new InvalidDataException(
                "it holds regions but no mesh. Load the mesh, and give this file to WithRegionsFrom."
            )
            : file.Build();
    }

    public static Mesh ReadRegions(ArraySegment<byte> content, Mesh mesh)
    {
        var file = Read(content);
        if (file._dimension > 0)
        {
            return RegionTransfer.Add(mesh, [MeshSource.FromRegions(file.Build().Data)]);
        }

        return RegionTransfer.Require(DolfinMarkers.Apply(file._markers, mesh));
    }

    private static DolfinReader Read(ArraySegment<byte> content)
    {
        using var reader = SafeXml.Open(content);
        var file = new DolfinReader(reader, content.Count);
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                file.ReadElement();
            }
        }

        return file;
    }

    private Mesh Build()
    {
        var mesh = MeshBuilder.Build(_source);
        return DolfinMarkers.Apply(_markers, mesh) ?? mesh;
    }

    private void ReadElement()
    {
        switch (reader.LocalName)
        {
            case "mesh":
                _dimension =
                    _dimension == 0
                        ? CellDimension()
                        : throw Error("a second mesh begins. Give each mesh a file of its own");
                break;
            case "vertices":
                ReadVertices();
                break;
            case "cells":
                ReadCells();
                break;
            case "mesh_function"
            or "meshfunction"
            or "mesh_value_collection" when reader.GetAttribute("dim") is not null:
                _markers.Add(
                    new(
                        Whole("dim"),
                        ((IXmlLineInfo)reader).LineNumber,
                        reader.GetAttribute("size") is null ? null : Whole("size")
                    )
                );
                break;
            case "value" when _markers.Count > 0:
                _markers[^1].Add(Whole("cell_index"), Whole("local_entity"), Tag());
                break;
            case "entity" when _markers.Count > 0:
                _markers[^1].Add(Whole("index"), null, Tag());
                break;
            case "data":
                _source.Notes.AddRange(
                    Children().Distinct().ToArray() is [] ? [] : ["The mesh's <data> was left out."]
                );
                break;
        }
    }

    /// <summary>Only the mesh's own attribute counts: there are files that call their intervals triangles.</summary>
    private int CellDimension() =>
        reader.GetAttribute("celltype") switch
        {
            "interval" => 1,
            "triangle" => 2,
            "tetrahedron" => 3,
            var other => throw Error(
                $"the cell type is \"{FileContent.Excerpt(other ?? "")}\", and only intervals, triangles and tetrahedra are supported. Mesh with those alone"
            ),
        };

    private void ReadVertices()
    {
        var size = Size();
        var nodes = new double[3 * size];
        foreach (var index in Entries(size))
        {
            for (var axis = 0; axis < 3; axis++)
            {
                nodes[3 * index + axis] =
                    axis == 0 || reader.GetAttribute(Axes[axis]) is not null ? Real(Axes[axis]) : 0;
            }
        }

        _source.Nodes.AddRange(nodes);
    }

    private void ReadCells()
    {
        var size = Size();
        var nodes = new int[4 * size];
        foreach (var index in Entries(size))
        {
            if (
                reader.AttributeCount > _dimension + 2
                && reader.GetAttribute(Invariant($"v{_dimension + 1}")) is not null
            )
            {
                throw Error(
                    Invariant(
                        $"cell {index} has more vertices than the mesh's cell type. Mixed meshes are not supported; mesh with one kind of simplex"
                    )
                );
            }

            for (var k = 0; k <= _dimension; k++)
            {
                nodes[4 * index + k] = Whole(Corners[k]);
            }
        }

        _source.Elements[_dimension].Reserve(size);
        for (var cell = 0; cell < size; cell++)
        {
            _source.Elements[_dimension].Add(cell, nodes.AsSpan(4 * cell), []);
        }
    }

    private int Size() =>
        Whole("size") is var size && size <= length / ShortestEntry
            ? size
            : throw Error(
                Invariant(
                    $"<{reader.LocalName}> announces {size} entries, which {length} bytes cannot hold. The file is cut short or damaged; save or copy it again"
                )
            );

    /// <summary>Stops at each entry of a list and gives its index. Every index below the size must come just once.</summary>
    private IEnumerable<int> Entries(int size)
    {
        var (name, seen) = (reader.LocalName, new bool[size]);
        foreach (var _ in Children())
        {
            var index = Whole("index");
            if (index >= size || seen[index])
            {
                throw Error(
                    Invariant(
                        $"the index {index} is repeated or out of range: <{name}> has the size {size}. Number the entries from 0, each once"
                    )
                );
            }

            seen[index] = true;
            yield return index;
        }

        if (Array.IndexOf(seen, false) is >= 0 and var missing)
        {
            throw Error(
                Invariant($"<{name}> ends without its entry {missing}. Correct its size, or save the mesh again")
            );
        }
    }

    private IEnumerable<string> Children()
    {
        var (depth, isEmpty) = (reader.Depth, reader.IsEmptyElement);
        while (!isEmpty && reader.Read() && reader.Depth > depth)
        {
            if (reader.NodeType == XmlNodeType.Element)
            {
                yield return reader.LocalName;
            }
        }
    }

    private int? Tag() =>
        Real("value") is var value && ElementList.IsUnset(value) ? null
        : value == (int)value ? (int)value
        : throw Error(Invariant($"the value {value} is not a tag. Regions need whole numbers that fit in 32 bits"));

    private int Whole(string name) =>
        int.TryParse(reader.GetAttribute(name), NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
        && value >= 0
            ? value
            : throw Malformed(name, "a whole number from 0 to 2147483647");

    private double Real(string name) =>
        double.TryParse(reader.GetAttribute(name), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Malformed(name, "a number with a decimal point");

    private InvalidDataException Malformed(string name, string expected) =>
        Error(
            $"<{FileContent.Excerpt(reader.LocalName)}> has {name}=\"{FileContent.Excerpt(reader.GetAttribute(name) ?? "")}\". It must be {expected}"
        );

    private InvalidDataException Error(string problem) => SafeXml.Error((IXmlLineInfo)reader, problem);
}
