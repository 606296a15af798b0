namespace FormCompiler.Meshes.Reading;

/// <summary>An entry of Nastran's bulk data, whatever its width of field and however many lines it takes.</summary>
internal sealed class NastranCard(DeckLine line, string name)
{
    /// <summary>Where it begins.</summary>
    public DeckLine Line => line;

    /// <summary>In upper case, without the star of large fields.</summary>
    public string Name => name;

    /// <summary>The fields of data, trimmed. The names and the marks that join lines are not among them.</summary>
    public List<string> Fields { get; } = [];

    /// <summary>A field, which is blank beyond the end.</summary>
    public string this[int field] => field < Fields.Count ? Fields[field] : "";

    public long Integer(int field) => line.Integer(this[field]);

    public long IntegerOr(int field, long ifBlank) => this[field] == "" ? ifBlank : Integer(field);

    public Point PointFrom(int field) =>
        new(line.Real(this[field]), line.Real(this[field + 1]), line.Real(this[field + 2]));
}
