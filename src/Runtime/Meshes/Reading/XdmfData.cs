using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Follows the references within an XDMF file, and reads its arrays.</summary>
internal sealed partial class XdmfData(XElement root, string path)
{
    private const int MostReferences = 8;

    private readonly Dictionary<XElement, double[]> _arrays = [];
    private readonly Dictionary<string, XElement[]> _targets = [];

    /// <summary>The element's children of one name, with those that it includes or refers to elsewhere in the same file.</summary>
    public IEnumerable<XElement> Parts(XElement element, string name) =>
        element
            .Elements()
            .SelectMany(child =>
                child.Name.LocalName != "include" ? [child]
                : child.Setting("href") is null or "" ? Select(child.Setting("xpointer") ?? "")
                : []
            )
            .Where(child => child.Name.LocalName == name)
            .Select(Follow);

    /// <summary>The numbers of the element's first DataItem.</summary>
    public double[] Values(XElement owner) =>
        Read(
            Parts(owner, "DataItem").FirstOrDefault()
                ?? throw SafeXml.Error(
                    owner,
                    $"<{owner.Name.LocalName}> has no <DataItem>. Save the mesh as an unstructured grid"
                )
        );

    public double[] Read(XElement item)
    {
        if (_arrays.TryGetValue(item, out var values))
        {
            return values;
        }

        var (kind, format) = (item.Setting("ItemType") ?? "Uniform", item.Setting("Format") ?? "XML");
        values = (kind.ToUpperInvariant(), format.ToUpperInvariant()) switch
        {
            ("UNIFORM", "XML") => Parse(item, item.Value),
            ("UNIFORM", "HDF") => ReadHdf5(item),
            _ => throw SafeXml.Error(
                item,
                $"a <DataItem> of the kind {FileContent.Excerpt($"{kind}, {format}")} is not supported. Save the mesh with plain XML or HDF data"
            ),
        };
        var announced = Parse(item, item.Setting("Dimensions") ?? "") is [_, ..] lengths
            ? lengths.Aggregate((a, b) => a * b)
            : values.Length;
        return _arrays[item] =
            announced == values.Length
                ? values
                : throw SafeXml.Error(
                    item,
                    Invariant(
                        $"a <DataItem> announces {announced} numbers but holds {values.Length}. The data is cut short or belongs to another file; save the mesh again"
                    )
                );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Parse(XElement place, ReadOnlySpan<char> text)
    {
        var (values, count) = (new double[CountWords(text)], 0);
        for (var start = 0; start < text.Length; start++)
        {
            // Most numbers are indices, which are summed up on the way.
            var (end, whole, isIndex) = (start, 0L, true);
            for (; end < text.Length && text[end] > ' '; end++)
            {
                whole = unchecked(10 * whole + text[end] - '0');
                isIndex &= char.IsAsciiDigit(text[end]) && end - start < 15;
            }

            if (end > start)
            {
                var word = text[start..end];
                values[count++] =
                    isIndex ? whole
                    : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
                    : throw SafeXml.Error(
                        place,
                        $"<{place.Name.LocalName}> has \"{FileContent.Excerpt(word.ToString())}\" where a number was expected. Write numbers with a decimal point and spaces between them"
                    );
                start = end;
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountWords(ReadOnlySpan<char> text)
    {
        var (count, previous) = (0, ' ');
        foreach (var letter in text)
        {
            (count, previous) = (count + (previous <= ' ' & letter > ' ' ? 1 : 0), letter);
        }

        return count;
    }

    [GeneratedRegex("""^(?<name>\w+)(\[(?<index>[0-9]{1,9})\]|\[@(?<key>\w+)\s*=\s*['"](?<value>[^'"]*)['"]\])*$""")]
    private static partial Regex PathStep();

    private XElement Follow(XElement element)
    {
        for (var step = 0; element.Setting("Reference") is { } reference; step++)
        {
            var target = reference == "XML" ? element.Value : reference;
            element =
                step < MostReferences && Select(target) is [var found, ..]
                    ? found
                    : throw SafeXml.Error(
                        element,
                        $"the reference \"{FileContent.Excerpt(target.Trim())}\" leads nowhere. Save the mesh with its data in place"
                    );
        }

        return element;
    }

    /// <summary>The paths that XDMF writers use: names from the root, each with a position or an attribute's value. Full XPath could run for ever.</summary>
    private XElement[] Select(string pointer)
    {
        if (!_targets.TryGetValue(pointer, out var found))
        {
            var text = pointer.Trim().StartsWith("xpointer(", StringComparison.Ordinal)
                ? pointer.Trim()["xpointer(".Length..].TrimEnd(')')
                : pointer.Trim();
            IEnumerable<XElement> start = text.StartsWith("//", StringComparison.Ordinal)
                ? root.DescendantsAndSelf()
                : [root];
            var steps = text.TrimStart('/').Split('/');
            found = _targets[pointer] = steps
                .Skip(1)
                .Aggregate(Match(start, steps[0]), (parents, step) =>
                    [.. parents.SelectMany(parent => Match(parent.Elements(), step))]
                );
        }

        return found;

        static XElement[] Match(IEnumerable<XElement> elements, string step)
        {
            var parts = PathStep().Match(step).Groups;
            var named = elements.Where(element =>
                element.Name.LocalName == parts["name"].Value
                && (!parts["key"].Success || element.Setting(parts["key"].Value) == parts["value"].Value)
            );
            return
            [
                .. parts["index"].Success
                    ? named.Skip(int.Parse(parts["index"].Value, CultureInfo.InvariantCulture) - 1).Take(1)
                    : named,
            ];
        }
    }

    /// <summary>The item reads file:dataset. A file that is not where it says is looked for beside the XDMF file, and network shares never are.</summary>
    private double[] ReadHdf5(XElement item)
    {
        var text = item.Value.Trim().Replace('\\', '/');
        var colon = text.LastIndexOf(':');
        var (name, folder) = (text[..Math.Max(colon, 0)].Trim(), Path.GetDirectoryName(Path.GetFullPath(path))!);
        string[] places = name.StartsWith("//", StringComparison.Ordinal)
            ? [Path.GetFileName(name)]
            : [name, Path.GetFileName(name)];
        var file = places
            .Select(place => Path.Combine(folder, place))
            .Where(File.Exists)
            .Select(Resolved)
            .FirstOrDefault(found => found is { Exists: true, Length: > 0 });
        return file is null
            ? throw SafeXml.Error(
                item,
                $"the HDF5 file \"{FileContent.Excerpt(name)}\" is missing or empty. Put it beside the XDMF file"
            )
            : Hdf5Dataset.Read(file, text[(colon + 1)..].Trim());
    }

    private static FileInfo Resolved(string file) =>
        (FileInfo?)File.ResolveLinkTarget(file, returnFinalTarget: true) ?? new(file);
}
