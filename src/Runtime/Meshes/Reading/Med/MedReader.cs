using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads MED, the HDF5 format of Salome. Arrays list one component after another. Each node and element is in one
/// family, and a family names the groups that its members are in.
/// </summary>
internal sealed class MedReader(IArrayTree file)
{
    public const string MeshesGroup = "/ENS_MAA";

    private const int NameWidth = 80;

    private static readonly Dictionary<string, ElementType> Types = new()
    {
        ["PO1"] = ElementType.Linear(ElementKind.Point),
        ["SE2"] = ElementType.Linear(Line),
        ["SE3"] = UsualTypes.Line3,
        ["TR3"] = ElementType.Linear(Triangle),
        ["TR6"] = UsualTypes.Triangle6,
        ["TR7"] = UsualTypes.Triangle7,
        ["QU4"] = ElementType.Linear(Quadrilateral),
        ["QU8"] = UsualTypes.Quadrilateral8,
        ["QU9"] = UsualTypes.Quadrilateral9,
        ["TE4"] = ElementType.Linear(Tetrahedron),
        ["T10"] = UsualTypes.Tetrahedron10,
        ["PY5"] = ElementType.Linear(Pyramid),
        ["P13"] = UsualTypes.Pyramid13,
        ["PE6"] = ElementType.Linear(Prism),
        ["P15"] = UsualTypes.Prism15,
        ["P18"] = UsualTypes.Prism18,
        ["HE8"] = ElementType.Linear(Hexahedron),
        ["H20"] = UsualTypes.Hexahedron20,
        ["H27"] = ElementType.Of(Hexahedron, UsualTypes.Hexahedron20Nodes + " 0123 0145 1256 2367 0347 4567 01234567"),
    };

    private readonly MeshSource _source = new();

    public MeshSource Read()
    {
        if (file.Children(MeshesGroup) is not [var name, .. var others])
        {
            throw new InvalidDataException("it is a MED file without a mesh. Export the mesh too.");
        }

        if (others.Length > 0)
        {
            _source.Notes.Add($"The file holds several meshes, and \"{name}\" was read.");
        }

        // From version 3 on, a mesh has steps in time, and its families are elsewhere.
        var mesh = $"{MeshesGroup}/{name}";
        var isOld = file.Has($"{mesh}/NOE");
        var step = isOld ? mesh : $"{mesh}/{file.Children(mesh).FirstOrDefault()}";
        var families = isOld ? $"{mesh}/FAS" : $"/FAS/{name}";
        if (!file.Has($"{step}/NOE/COO"))
        {
            throw new InvalidDataException("its mesh lists no nodes. Export it as an unstructured mesh.");
        }

        ReadNodes($"{step}/NOE/COO", file.IntegerAttribute(mesh, "ESP") ?? file.IntegerAttribute(mesh, "DIM") ?? 0);
        var elements = new List<(double Family, ElementId Member)>();
        foreach (var typeName in file.Children($"{step}/MAI"))
        {
            var block = $"{step}/MAI/{typeName}";
            elements.AddRange(WithFamilies(block, ReadElements(block, typeName)));
        }

        foreach (var (group, members) in GroupsOf($"{families}/ELEME", elements))
        {
            _source.AddGroup(new GroupTitle(group), members);
        }

        var nodes = WithFamilies($"{step}/NOE", [.. Enumerable.Range(0, _source.NodeCount)]);
        foreach (var (group, members) in GroupsOf($"{families}/NOEUD", nodes))
        {
            _source.AddNodeSet(new GroupTitle(group), members);
        }

        return _source;
    }

    private void ReadNodes(string array, long axisCount)
    {
        var coordinates = file.Numbers(array);
        if (axisCount is < 1 or > MeshSource.Axes || coordinates.Length % axisCount != 0)
        {
            throw ArrayFiles.Mismatch(array);
        }

        var count = coordinates.Length / axisCount;
        for (var node = 0; node < count; node++)
        {
            double Along(int axis) => axis < axisCount ? coordinates[axis * count + node] : 0;
            _source.AddNode(new(Along(0), Along(1), Along(2)));
        }
    }

    private ElementId[] ReadElements(string block, string typeName)
    {
        if (!Types.TryGetValue(typeName, out var type))
        {
            throw new InvalidDataException(
                $"the element type {FileContent.Excerpt(typeName)} is not read. Mesh without polygons and polyhedra."
            );
        }

        var numbers = file.Numbers($"{block}/NOD");
        if (numbers.Length % type.NodeCount != 0)
        {
            throw ArrayFiles.Mismatch(typeName);
        }

        var elements = new ElementId[numbers.Length / type.NodeCount];
        var nodes = new int[type.NodeCount];
        for (var element = 0; element < elements.Length; element++)
        {
            for (var place = 0; place < nodes.Length; place++)
            {
                var number = numbers[place * elements.Length + element];
                nodes[place] = ArrayFiles.PlaceOf(number, _source.NodeCount, "node", typeName);
            }

            elements[element] = _source.Add(element + 1, type, nodes);
        }

        return elements;
    }

    private IEnumerable<(double Family, T Member)> WithFamilies<T>(string block, T[] members)
    {
        var families = file.Has($"{block}/FAM") ? file.Numbers($"{block}/FAM") : new double[members.Length];
        return families.Length == members.Length ? families.Zip(members) : throw ArrayFiles.Mismatch($"{block}/FAM");
    }

    private IEnumerable<(string Group, IEnumerable<T> Members)> GroupsOf<T>(
        string folder,
        IEnumerable<(double Family, T Member)> members
    )
    {
        var memberships = new List<(string Group, double Family)>();
        foreach (var family in file.Children(folder).Select(name => $"{folder}/{name}"))
        {
            if (file.IntegerAttribute(family, "NUM") is { } number && file.Has($"{family}/GRO/NOM"))
            {
                memberships.AddRange(
                    file.Names($"{family}/GRO/NOM", NameWidth).Select(group => (group, (double)number))
                );
            }
        }

        var membersOf = members.ToLookup(entry => entry.Family, entry => entry.Member);
        return memberships
            .Distinct()
            .GroupBy(entry => entry.Group, entry => entry.Family)
            .Select(families => (families.Key, families.SelectMany(family => membersOf[family])));
    }
}
