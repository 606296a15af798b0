using System.Xml;
using System.Xml.Linq;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads XML without ever opening anything that it refers to. The entities that it defines itself are expanded, up to
/// a limit.
/// </summary>
internal static class SafeXml
{
    /// <summary>Entities that are defined by each other can grow exponentially.</summary>
    private const int MostEntityCharacters = 10_000_000;

    /// <summary>XElement takes quadratic time to build a deep tree, and recurses to read one.</summary>
    private const int MostDepth = 64;

    private const int BufferBytes = 1 << 16;

    public static XmlReader Open(ArraySegment<byte> content)
    {
        var text = new StreamReader(
            FileContent.AsStream(content),
            FileContent.EncodingOf(content.AsSpan()),
            detectEncodingFromByteOrderMarks: false,
            BufferBytes
        );

        // XmlReader allows nothing before the declaration.
        while (text.Peek() is ' ' or '\t' or '\r' or '\n')
        {
            text.Read();
        }

        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Parse,
            XmlResolver = null,
            MaxCharactersFromEntities = MostEntityCharacters,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            CloseInput = true,
        };
        return XmlReader.Create(text, settings);
    }

    /// <summary>The root of the whole tree, in which each element knows its line.</summary>
    public static XElement Load(ArraySegment<byte> content)
    {
        CheckDepth(content);
        using var reader = Open(content);
        return XDocument.Load(reader, LoadOptions.SetLineInfo).Root!;
    }

    public static InvalidDataException Error(IXmlLineInfo place, string problem) =>
        new(FormattableString.Invariant($"at line {place.LineNumber}, {problem}."));

    private static void CheckDepth(ArraySegment<byte> content)
    {
        using var reader = Open(content);
        while (reader.Read())
        {
            if (reader.Depth > MostDepth)
            {
                throw Error(
                    (IXmlLineInfo)reader,
                    "elements are nested more deeply than in any mesh. Save the mesh again"
                );
            }
        }
    }
}
