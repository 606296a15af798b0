using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Follows the includes and references by which an XDMF file uses one element in several places. Those that lead to
/// other files are never followed.
/// </summary>
internal sealed partial class XdmfReferences(XElement root)
{
    /// <summary>A longer chain of references is taken for a cycle.</summary>
    private const int LongestChain = 8;

    private const string PointerPrefix = "xpointer(";

    private readonly Dictionary<string, XElement[]> _targetsOfPointer = [];

    /// <summary>The element's children of one name, with those that it includes or refers to.</summary>
    public IEnumerable<XElement> Children(XElement element, string name) =>
        element.Elements().SelectMany(Expand).Where(child => child.Name.LocalName == name).Select(Follow);

    public XElement? FirstChild(XElement element, string name) => Children(element, name).FirstOrDefault();

    /// <summary>The elements that an include stands for. Any other element stands for itself.</summary>
    private XElement[] Expand(XElement element)
    {
        if (element.Name.LocalName != "include")
        {
            return [element];
        }

        var isInThisFile = string.IsNullOrEmpty(element.Setting("href"));
        return isInThisFile ? Targets(element.Setting("xpointer") ?? "") : [];
    }

    /// <summary>The element at the end of a chain of references.</summary>
    private XElement Follow(XElement element)
    {
        var followed = 0;
        while (element.Setting("Reference") is { } reference)
        {
            // The setting is the path itself, or "XML" if the path is the element's text.
            var pointer = reference == "XML" ? element.Value : reference;
            if (followed == LongestChain || Targets(pointer) is not [var target, ..])
            {
                throw SafeXml.Error(
                    element,
                    $"the reference \"{FileContent.Excerpt(pointer.Trim())}\" leads nowhere. "
                        + "Save the mesh with its data in place"
                );
            }

            element = target;
            followed++;
        }

        return element;
    }

    private XElement[] Targets(string pointer)
    {
        if (!_targetsOfPointer.TryGetValue(pointer, out var targets))
        {
            targets = Evaluate(pointer);
            _targetsOfPointer[pointer] = targets;
        }

        return targets;
    }

    /// <summary>
    /// Evaluates the paths that XDMF's writers use, such as /Xdmf/Domain/Grid[@Name='mesh'][1]/Geometry. Full XPath
    /// could run for ever.
    /// </summary>
    private XElement[] Evaluate(string pointer)
    {
        var path = pointer.Trim();
        if (path.StartsWith(PointerPrefix, StringComparison.Ordinal))
        {
            path = path[PointerPrefix.Length..].TrimEnd(')');
        }

        var startsAnywhere = path.StartsWith("//", StringComparison.Ordinal);
        var steps = path.TrimStart('/').Split('/');
        var found = Filter(startsAnywhere ? root.DescendantsAndSelf() : [root], steps[0]);
        foreach (var step in steps.Skip(1))
        {
            found = [.. found.SelectMany(parent => Filter(parent.Elements(), step))];
        }

        return found;
    }

    private static XElement[] Filter(IEnumerable<XElement> elements, string step)
    {
        if (Alternatives().Match(step) is { Success: true } alternatives)
        {
            var names = alternatives.Groups["name"].Captures.Select(name => name.Value).ToHashSet();
            return [.. elements.Where(element => names.Contains(element.Name.LocalName))];
        }

        var parts = PathStep().Match(step).Groups;
        var matches = elements.Where(element => element.Name.LocalName == parts["name"].Value);
        if (parts["setting"].Success)
        {
            matches = matches.Where(element => element.Setting(parts["setting"].Value) == parts["value"].Value);
        }

        if (parts["place"].Success)
        {
            var placeFromOne = int.Parse(parts["place"].Value, CultureInfo.InvariantCulture);
            matches = matches.Skip(placeFromOne - 1).Take(1);
        }

        return [.. matches];
    }

    /// <summary>A name, which may be followed by [place] and by [@setting='value'].</summary>
    [GeneratedRegex(
        """^(?<name>\w+)(\[(?<place>[0-9]{1,9})\]|\[@(?<setting>\w+)\s*=\s*['"](?<value>[^'"]*)['"]\])*$"""
    )]
    private static partial Regex PathStep();

    /// <summary>Any of several names, as in *[self::Topology or self::Geometry].</summary>
    [GeneratedRegex(@"^\*\[self::(?<name>\w+)( or self::(?<name>\w+))*\]$")]
    private static partial Regex Alternatives();
}
