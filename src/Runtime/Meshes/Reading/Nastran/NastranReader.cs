using System.Globalization;
using System.Text.RegularExpressions;
using static FormCompiler.Meshes.Reading.ElementKind;

namespace FormCompiler.Meshes.Reading;

/// <summary>
/// Reads Nastran bulk data. An element's card has its number, its property and its grids. The properties are the
/// groups.
/// </summary>
internal sealed partial class NastranReader(string path)
{
    private const int FirstGridField = 2;

    private readonly MeshSource _source = new();
    private readonly NodeNumbers _nodeNumbers = new();

    public MeshSource Read(ArraySegment<byte> content)
    {
        var files = new DeckFiles(path);
        var deck = new NastranDeck(files, name =>
            NastranGrids.IsRead(name) || TypeOf(name) is not null || IsUnread(name)
        );
        deck.Read(files.LinesOf(content));
        if (deck.Cards.Find(card => IsUnread(card.Name)) is { } unread)
        {
            throw unread.Line.Error(
                $"{unread.Name} is not read. Use CTETRA, CPENTA, CHEXA, CTRIA3, CQUAD4 or the like"
            );
        }

        foreach (var (number, position) in new NastranGrids(deck.Cards).All)
        {
            _nodeNumbers.TryAdd(number);
            _source.AddNode(position);
        }

        foreach (var card in deck.Cards)
        {
            if (TypeOf(card.Name) is { } type)
            {
                AddElement(card, type);
            }
        }

        NameProperties(deck.Comments);
        if (deck.LacksEnd)
        {
            _source.Notes.Add("The file has no ENDDATA, so it may be cut short.");
        }

        return _source;
    }

    /// <summary>The type with the most nodes that a card can have.</summary>
    private static ElementType? TypeOf(string name) =>
        name switch
        {
            "CROD" or "CTUBE" or "CBAR" or "CBEAM" => ElementType.Linear(Line),
            "CTRIA3" or "CTRIAR" or "CPLSTN3" or "CPLSTS3" or "CTRAX3" => ElementType.Linear(Triangle),
            "CTRIA6" or "CTRIAX" or "CPLSTN6" or "CPLSTS6" or "CTRAX6" => UsualTypes.Triangle6,
            "CTRIAX6" => UsualTypes.Triangle6InSequence,
            "CQUAD4" or "CQUADR" or "CSHEAR" or "CPLSTN4" or "CPLSTS4" or "CQUADX4" => ElementType.Linear(
                Quadrilateral
            ),
            "CQUAD8" or "CPLSTN8" or "CPLSTS8" or "CQUADX8" => UsualTypes.Quadrilateral8,
            "CQUAD" or "CQUADX" => UsualTypes.Quadrilateral9,
            "CTETRA" => UsualTypes.Tetrahedron10,
            "CPYRAM" or "CPYRA" => UsualTypes.Pyramid13,
            "CPENTA" => UsualTypes.Prism15ByLayers,
            "CHEXA" => UsualTypes.Hexahedron20ByLayers,
            _ => null,
        };

    /// <summary>Whether a card is a cell that would leave a hole if it were skipped.</summary>
    private static bool IsUnread(string name) =>
        name
            is "CHEXA1"
                or "CHEXA2"
                or "CIHEX1"
                or "CIHEX2"
                or "CWEDGE"
                or "CTRAPAX"
                or "CTRIAAX"
                or "CRAC2D"
                or "CRAC3D";

    private void AddElement(NastranCard card, ElementType fullType)
    {
        var nodes = new int[fullType.NodeCount];
        for (var place = 0; place < nodes.Length; place++)
        {
            var isMiddle = fullType.Centres?[place].Length > 1;
            var number = isMiddle ? card.IntegerOr(FirstGridField + place, 0) : card.Integer(FirstGridField + place);
            nodes[place] = _nodeNumbers.Find(number);
            if (nodes[place] == MeshSource.NoNode && !(isMiddle && number == 0))
            {
                throw NastranGrids.Missing(card, number);
            }
        }

        var label = card.Integer(0);
        var property = card.IntegerOr(1, ifBlank: label);
        if (property != (int)property)
        {
            throw card.Line.Error("a property's number is too large for a tag. Use numbers that fit in 32 bits");
        }

        int[] given = Array.FindAll(nodes, node => node != MeshSource.NoNode);
        if (given.Length == fullType.Kind.CornerCount)
        {
            _source.Add(label, ElementType.Linear(fullType.Kind), given, [(int)property]);
            return;
        }

        // A quadrilateral's centre follows from its edges.
        var type =
            fullType == UsualTypes.Quadrilateral9 && nodes[^1] == MeshSource.NoNode
                ? UsualTypes.Quadrilateral8
                : fullType;
        nodes = nodes[..type.NodeCount];
        _source.FillMiddles(type, nodes);
        _source.Add(label, type, nodes, [(int)property]);
    }

    private void NameProperties(List<string> comments)
    {
        foreach (var match in comments.Select(comment => PropertyName().Match(comment)).Where(match => match.Success))
        {
            var tag = int.Parse(match.Groups["tag"].Value, CultureInfo.InvariantCulture);
            foreach (var list in _source.Elements.Where(list => list.Groups.ContainsKey(tag)))
            {
                list.Names[tag] = match.Groups["name"].Value.Trim();
            }
        }
    }

    /// <summary>The comments in which HyperMesh, ANSA and Femap keep the name of a property.</summary>
    [GeneratedRegex(
        """^\$(HMNAME +PROP +(?<tag>[0-9]{1,9}) *"(?<name>[^"]+)"|"""
            + """ANSA_NAME_COMMENT;(?<tag>[0-9]{1,9});P\w+;(?<name>[^;]+);"""
            + """| Femap [\w ]{0,30}?Property (?<tag>[0-9]{1,9}) : (?<name>.+))""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PropertyName();
}
