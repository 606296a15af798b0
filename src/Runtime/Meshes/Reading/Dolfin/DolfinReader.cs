using System.Globalization;
using System.Xml;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads the vertices, cells and markers of a DOLFIN XML file in one pass, without building a tree.</summary>
internal sealed class DolfinReader
{
    /// <summary>No vertex or cell can be written in fewer bytes.</summary>
    private const int FewestBytesPerEntry = 16;

    private static readonly string[] AxisAttributes = ["x", "y", "z"];
    private static readonly string[] CornerAttributes = ["v0", "v1", "v2", "v3", "v4"];

    private readonly XmlReader _xml;
    private readonly int _fileBytes;

    /// <summary>The dimension of the cells, or 0 until a mesh begins.</summary>
    private int _dimension;

    private DolfinReader(XmlReader xml, int fileBytes)
    {
        _xml = xml;
        _fileBytes = fileBytes;
    }

    public bool HasMesh => _dimension > 0;

    public MeshSource Source { get; } = new();

    public List<DolfinMarkers> Markers { get; } = [];

    private IXmlLineInfo Place => (IXmlLineInfo)_xml;

    public static DolfinReader Read(ArraySegment<byte> content)
    {
        using var xml = SafeXml.Open(content);
        var reader = new DolfinReader(xml, content.Count);
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                reader.ReadElement();
            }
        }

        return reader;
    }

    private void ReadElement()
    {
        switch (_xml.LocalName)
        {
            case "mesh":
                BeginMesh();
                break;
            case "vertices":
                ReadVertices();
                break;
            case "cells":
                ReadCells();
                break;
            case "mesh_function" or "meshfunction" or "mesh_value_collection" when Has("dim"):
                Markers.Add(new DolfinMarkers(Integer("dim"), Place.LineNumber, Has("size") ? Integer("size") : null));
                break;
            case "value" when Markers.Count > 0:
                Markers[^1].AddByCell(Integer("cell_index"), Integer("local_entity"), Tag());
                break;
            case "entity" when Markers.Count > 0:
                Markers[^1].AddByNumber(Integer("index"), Tag());
                break;
            case "data":
                SkipData();
                break;
        }
    }

    private void BeginMesh()
    {
        if (HasMesh)
        {
            throw Error("a second mesh begins. Give each mesh a file of its own");
        }

        // Only the mesh's own attribute counts: there are files that call their intervals triangles.
        var cellType = _xml.GetAttribute("celltype") ?? "";
        _dimension = cellType switch
        {
            "interval" => 1,
            "triangle" => 2,
            "tetrahedron" => 3,
            _ => throw Error(
                $"the cell type is \"{FileContent.Excerpt(cellType)}\", "
                    + "and only intervals, triangles and tetrahedra are supported. Mesh with those alone"
            ),
        };
    }

    private void ReadVertices()
    {
        var size = ListSize();
        var coordinates = new double[MeshSource.Axes * size];
        foreach (var vertex in Entries(size))
        {
            for (var axis = 0; axis < MeshSource.Axes; axis++)
            {
                // Only x must be there.
                if (axis == 0 || Has(AxisAttributes[axis]))
                {
                    coordinates[MeshSource.Axes * vertex + axis] = Real(AxisAttributes[axis]);
                }
            }
        }

        Source.Nodes.AddRange(coordinates);
    }

    private void ReadCells()
    {
        var size = ListSize();
        var corners = _dimension + 1;
        var nodes = new int[corners * size];
        foreach (var cell in Entries(size))
        {
            var hasFurtherAttributes = _xml.AttributeCount > 1 + corners;
            if (hasFurtherAttributes && Has(CornerAttributes[corners]))
            {
                throw Error(
                    Invariant($"cell {cell} has more vertices than the mesh's cell type. ")
                        + "Mixed meshes are not supported; mesh with one kind of simplex"
                );
            }

            for (var corner = 0; corner < corners; corner++)
            {
                nodes[corners * cell + corner] = Integer(CornerAttributes[corner]);
            }
        }

        var elements = Source.Elements[_dimension];
        elements.Reserve(size);
        for (var cell = 0; cell < size; cell++)
        {
            elements.Add(cell, nodes.AsSpan(corners * cell, corners), tags: []);
        }
    }

    private void SkipData()
    {
        var depth = _xml.Depth;
        var hasContent = false;
        while (MoveToElementWithin(depth))
        {
            hasContent = true;
        }

        if (hasContent)
        {
            Source.Notes.Add("The mesh's <data> was left out.");
        }
    }

    /// <summary>The size that a list announces, which is checked before anything is allocated for it.</summary>
    private int ListSize()
    {
        var size = Integer("size");
        if (size > _fileBytes / FewestBytesPerEntry)
        {
            throw Error(
                Invariant($"<{_xml.LocalName}> announces {size} entries, which {_fileBytes} bytes cannot hold. ")
                    + "The file is cut short or damaged; save or copy it again"
            );
        }

        return size;
    }

    /// <summary>Stops at each entry of a list and gives its index. Each index below the size must come once.</summary>
    private IEnumerable<int> Entries(int size)
    {
        var list = _xml.LocalName;
        var depth = _xml.Depth;
        var isSeen = new bool[size];
        while (MoveToElementWithin(depth))
        {
            var index = Integer("index");
            if (index >= size || isSeen[index])
            {
                throw Error(
                    Invariant($"the index {index} is repeated or out of range: <{list}> has the size {size}. ")
                        + "Number the entries from 0, each once"
                );
            }

            isSeen[index] = true;
            yield return index;
        }

        var missing = Array.IndexOf(isSeen, false);
        if (missing >= 0)
        {
            throw Error(
                Invariant($"<{list}> ends without its entry {missing}. Correct its size, or save the mesh again")
            );
        }
    }

    /// <summary>Moves to the next element inside the one that was opened at this depth, if there is one.</summary>
    private bool MoveToElementWithin(int depth)
    {
        // An element such as <cells/> has no end tag to stop at.
        if (_xml.Depth == depth && _xml.IsEmptyElement)
        {
            return false;
        }

        while (_xml.Read() && _xml.Depth > depth)
        {
            if (_xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The value of a marker, or null if it is the one that stands for none.</summary>
    private int? Tag()
    {
        var value = Real("value");
        if (ElementList.IsUnset(value))
        {
            return null;
        }

        if (value != (int)value)
        {
            throw Error(Invariant($"the value {value} is not a tag. Regions need whole numbers that fit in 32 bits"));
        }

        return (int)value;
    }

    private bool Has(string attribute) => _xml.GetAttribute(attribute) is not null;

    private int Integer(string attribute)
    {
        var text = _xml.GetAttribute(attribute);
        if (!int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) || value < 0)
        {
            throw Malformed(attribute, "a whole number from 0 to 2147483647");
        }

        return value;
    }

    private double Real(string attribute)
    {
        var text = _xml.GetAttribute(attribute);
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            throw Malformed(attribute, "a number with a decimal point");
        }

        return value;
    }

    private InvalidDataException Malformed(string attribute, string expected)
    {
        var element = FileContent.Excerpt(_xml.LocalName);
        var text = FileContent.Excerpt(_xml.GetAttribute(attribute) ?? "");
        return Error($"<{element}> has {attribute}=\"{text}\". It must be {expected}");
    }

    private InvalidDataException Error(string problem) => SafeXml.Error(Place, problem);
}
