using System.Runtime.CompilerServices;
using System.Xml.Linq;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads one grid of an XDMF file. Its regions are the values of an attribute that gives each cell a whole number.</summary>
internal sealed class XdmfReader(XdmfData data, XElement grid)
{
    private const string GmshGroups = "gmsh:physical";
    private const int MostGrids = 256;

    /// <summary>An attribute that gives more cells than this each a value of its own numbers them, and is not a set of regions.</summary>
    private const int MostSingletons = 1000;

    /// <summary>Attributes that are known to hold regions, the likeliest first.</summary>
    private static readonly string[] RegionAttributes =
    [
        "name_to_read",
        GmshGroups,
        "label",
        "subdomains",
        "medit:ref",
    ];

    private readonly MeshSource _source = new();

    /// <summary>The file's grids. Of a series in time, only the first step is read.</summary>
    public static List<MeshSource> Read(ArraySegment<byte> content, string path)
    {
        var root = SafeXml.Load(content);
        var data = new XdmfData(root, path);
        var grids = root.Children("Domain").SelectMany(Grids).ToArray();
        return grids.Length <= MostGrids
            ? [.. grids.Select(grid => new XdmfReader(data, grid).ReadGrid()).OfType<MeshSource>()]
            : throw SafeXml.Error(
                grids[MostGrids],
                Invariant(
                    $"there are more than {MostGrids} grids. Save the mesh and its regions in a file of their own"
                )
            );
    }

    private static IEnumerable<XElement> Grids(XElement parent)
    {
        var grids = parent.Children("Grid").ToArray();
        if (
            parent.Name.LocalName == "Grid"
            && grids.Length > 1
            && !parent.Has("CollectionType", "Temporal")
            && grids.Count(grid => grid.Children("Geometry").Any(part => part.Setting("Reference") is null)) > 1
        )
        {
            throw SafeXml.Error(parent, "the mesh is a collection of separate blocks. Merge them into one grid");
        }

        return grids
            .Take(parent.Has("CollectionType", "Temporal") ? 1 : grids.Length)
            .SelectMany(grid => grid.Children("Grid").Any() ? Grids(grid) : [grid]);
    }

    private MeshSource? ReadGrid()
    {
        if (data.Parts(grid, "Topology").FirstOrDefault() is not { } topology)
        {
            return null;
        }

        var name = topology.Setting("TopologyType", "Type") ?? "";
        var type = XdmfCellType.Find(name);
        if (type is null && !name.Equals("Mixed", StringComparison.OrdinalIgnoreCase))
        {
            throw Unsupported(topology, $"\"{FileContent.Excerpt(name)}\"");
        }

        if (data.Parts(grid, "Geometry").FirstOrDefault() is { } geometry)
        {
            ReadNodes(geometry);
        }

        var cells = ReadCells(topology, type);
        ReadTags(cells);
        return _source;
    }

    private static InvalidDataException Unsupported(XElement topology, string type) =>
        SafeXml.Error(topology, $"the cell type {type} is not supported. Mesh with lines, triangles or tetrahedra");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadNodes(XElement geometry)
    {
        var type = (geometry.Setting("GeometryType", "Type") ?? "XYZ").ToUpperInvariant();
        var (arrays, width) = type switch
        {
            "X" or "XY" or "XYZ" => ([data.Values(geometry)], type.Length),
            "X_Y" or "X_Y_Z" => (data.Parts(geometry, "DataItem").Take(3).Select(data.Read).ToArray(), 1),
            _ => throw SafeXml.Error(
                geometry,
                $"the geometry type \"{FileContent.Excerpt(type)}\" is not supported. Save the mesh as an unstructured grid"
            ),
        };
        if (
            arrays.Length * width != type.Count(char.IsLetter)
            || arrays.Any(values => values.Length != arrays[0].Length || values.Length % width != 0)
        )
        {
            throw SafeXml.Error(
                geometry,
                $"the coordinates do not fit the geometry type {type}. Correct the type, or save the mesh again"
            );
        }

        for (var node = 0; node < arrays[0].Length / width; node++)
        {
            for (var axis = 0; axis < 3; axis++)
            {
                _source.Nodes.Add(axis < arrays.Length * width ? arrays[axis / width][node * width + axis % width] : 0);
            }
        }
    }

    /// <summary>Adds the cells, and gives the dimension of each. In a mixed topology, each starts with its code and perhaps its number of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<byte> ReadCells(XElement topology, XdmfCellType? uniform)
    {
        var (values, dimensions, corners) = (data.Values(topology), new List<byte>(), new int[4]);
        var (offset, nodesEach) = (
            Number(topology, "BaseOffset") ?? 0,
            Number(topology, "NodesPerElement") ?? uniform?.Dimension + 1
        );
        _source
            .Elements[uniform?.Dimension ?? 0]
            .Reserve(uniform?.NodeCount > 0 ? values.Length / uniform.NodeCount : 0);
        for (var next = 0; next < values.Length; )
        {
            var type = uniform
                ?? XdmfCellType.Find(values[next++])
                ?? throw Unsupported(topology, Invariant($"{values[next - 1]}"));
            var count =
                type.NodeCount > 0 ? type.NodeCount
                : uniform is not null ? nodesEach!.Value
                : next < values.Length ? values[next++]
                : 0;
            if (!(count > type.Dimension && count <= values.Length - next))
            {
                throw SafeXml.Error(
                    topology,
                    Invariant(
                        $"cell {dimensions.Count} lacks some of its nodes. The data is cut short or of another cell type; save the mesh again"
                    )
                );
            }

            for (var k = 0; k <= type.Dimension; k++)
            {
                var node = values[next + k] - offset;
                corners[k] =
                    node == (int)node
                        ? (int)node
                        : throw SafeXml.Error(
                            topology,
                            Invariant(
                                $"cell {dimensions.Count} has vertex {node}, which is out of range. Save the mesh again"
                            )
                        );
            }

            Add(type, dimensions.Count, (int)count, corners);
            dimensions.Add((byte)type.Dimension);
            next += (int)count;
        }

        return Number(topology, "NumberOfElements") is { } announced && announced != dimensions.Count
            ? throw SafeXml.Error(
                topology,
                Invariant(
                    $"<Topology> announces {announced} cells but holds {dimensions.Count}. Check its type, or save the mesh again"
                )
            )
            : dimensions;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(XdmfCellType type, int label, int nodeCount, int[] corners)
    {
        var isLarger = nodeCount > type.Dimension + 1;
        if (
            (type.UnsupportedName ?? (isLarger && type.NodeCount == 0 ? "polygons or chains of points" : null)) is
            { } name
        )
        {
            _source.AddUnsupported(type.Dimension, name, 1);
            return;
        }

        _source.HasHigherOrder |= isLarger;
        _source.Elements[type.Dimension].Add(label, corners, []);
    }

    private static double? Number(XElement element, string name) =>
        XdmfData.Parse(element, element.Setting(name)) is [var number] ? number : null;

    private void ReadTags(List<byte> dimensions)
    {
        var candidates = data.Parts(grid, "Attribute")
            .Select(attribute => (Element: attribute, Name: attribute.Setting("Name") ?? ""))
            .Where(attribute =>
                attribute.Name != "gmsh:geometrical"
                && HoldsTags(attribute.Element, RegionAttributes.Contains(attribute.Name), dimensions.Count)
            )
            .OrderBy(attribute => (uint)Array.IndexOf(RegionAttributes, attribute.Name))
            .ToArray();
        if (candidates.Length == 0 || _source.HasUnsupported)
        {
            return;
        }

        if (candidates.Length > 1)
        {
            _source.Notes.Add(
                $"Regions were taken from the attribute \"{candidates[0].Name}\", and not from {string.Join(", ", candidates.Skip(1).Select(other => $"\"{other.Name}\""))}."
            );
        }

        var (tags, elements, zeroIsNone) = (
            data.Values(candidates[0].Element),
            new int[4],
            candidates[0].Name == GmshGroups
        );
        for (var cell = 0; cell < tags.Length; cell++)
        {
            var element = elements[dimensions[cell]]++;
            if (!ElementList.IsUnset(tags[cell]) && !(zeroIsNone && tags[cell] == 0))
            {
                _source.Elements[dimensions[cell]].Tag(element, (int)tags[cell]);
            }
        }
    }

    private bool HoldsTags(XElement attribute, bool isKnown, int cellCount)
    {
        if (
            !attribute.Has("Center", "Cell")
            || data.Parts(attribute, "DataItem").FirstOrDefault() is not { } item
            || (
                !isKnown
                && (
                    item.Has("NumberType", "Float")
                    || item.Has("DataType", "Float")
                    || item.HasElements
                    || grid.Children("Time").Any()
                )
            )
        )
        {
            return false;
        }

        var values = data.Read(item);
        if (values.Length % Math.Max(cellCount, 1) != 0)
        {
            throw SafeXml.Error(
                attribute,
                Invariant($"an attribute has {values.Length} values for {cellCount} cells. Save the mesh again")
            );
        }

        return values.Length == cellCount
            && Array.TrueForAll(values, value => value == (int)value || ElementList.IsUnset(value))
            && (cellCount <= MostSingletons || !values.All(new HashSet<double>().Add));
    }
}
