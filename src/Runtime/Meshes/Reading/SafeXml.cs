using System.Xml;
using System.Xml.Linq;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads XML without ever opening anything that it refers to. Entities that it defines itself are expanded, up to a limit.</summary>
internal static class SafeXml
{
    private const int MostEntityCharacters = 10_000_000;
    private const int MostDepth = 64;

    public static XmlReader Open(ArraySegment<byte> content)
    {
        var text = new StreamReader(
            FileContent.AsStream(content),
            FileContent.EncodingOf(content.AsSpan()),
            detectEncodingFromByteOrderMarks: false,
            bufferSize: 1 << 16
        );
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        return XmlReader.Create(
            text,
            new()
            {
                DtdProcessing = DtdProcessing.Parse,
                XmlResolver = null,
                MaxCharactersFromEntities = MostEntityCharacters,
                IgnoreComments = true,
                IgnoreWhitespace = true,
                CloseInput = true,
            }
        );
    }

    public static XElement Load(ArraySegment<byte> content)
    {
        // XElement takes quadratic time to build a deep tree, and recurses to read one.
        using (var scan = Open(content))
        {
            while (scan.Read())
            {
                if (scan.Depth > MostDepth)
                {
                    throw Error(
                        (IXmlLineInfo)scan,
                        "elements are nested more deeply than in any mesh. Save the mesh again"
                    );
                }
            }
        }

        using var reader = Open(content);
        return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
    }

    public static InvalidDataException Error(IXmlLineInfo place, string problem) =>
        new(FormattableString.Invariant($"at line {place.LineNumber}, {problem}."));

    /// <summary>The first of these attributes that the element has, whatever the case of its letters.</summary>
    public static string? Setting(this XElement element, params string[] names) =>
        names
            .Select(name =>
                element
                    .Attributes()
                    .FirstOrDefault(attribute =>
                        attribute.Name.LocalName.Equals(name, StringComparison.OrdinalIgnoreCase)
                    )
                    ?.Value.Trim()
            )
            .FirstOrDefault(value => value is not null);

    public static bool Has(this XElement element, string name, string value) =>
        value.Equals(element.Setting(name), StringComparison.OrdinalIgnoreCase);

    public static IEnumerable<XElement> Children(this XElement element, string name) =>
        element.Elements().Where(child => child.Name.LocalName == name);
}
