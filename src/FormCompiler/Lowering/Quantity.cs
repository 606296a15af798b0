using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// A number, truth value, vector or tensor, as nodes in row-major order. A vector is one column.
/// It remembers where it was written and from what, so that a mistake found later can be traced to its cause.
/// </summary>
internal sealed class Quantity(int rank, int rows, int columns, Node[] entries) : Value
{
    public const int MaxLength = 32;

    public int Rank { get; } = rank;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public Node[] Entries { get; } = entries;

    /// <summary>Null until the quantity has been written down somewhere.</summary>
    public int? Site { get; private init; }

    public IReadOnlyList<Quantity> Sources { get; private init; } = [];

    /// <summary>Whether each source is a term of its own: a summand or a branch.</summary>
    public bool IsSum { get; private init; }

    /// <summary>The only entry of a scalar.</summary>
    public Node Node => Entries[0];

    public Graph Graph => Node.Graph;

    /// <summary>Whether it depends on parameters at most.</summary>
    public bool IsUniform =>
        Traversal
            .PostOrder(Entries)
            .TrueForAll(node => node.Op != Op.Symbol || node.Symbol.Kind == SymbolKind.Parameter);

    public string Shape =>
        Rank switch
        {
            0 => "a scalar",
            1 => FormattableString.Invariant($"a vector of length {Rows}"),
            _ => FormattableString.Invariant($"a {Rows}×{Columns} tensor"),
        };

    public Node this[int index] => Entries[index];

    public Node this[int row, int column] => Entries[row * Columns + column];

    public static implicit operator Quantity(Node node) => new(0, 1, 1, [node]);

    public static Quantity Vector(params Node[] components) => new(1, components.Length, 1, components);

    public static Quantity Vector(int length, Func<int, Node> component) =>
        Vector([.. Enumerable.Range(0, length).Select(component)]);

    public static Quantity Tensor(int rows, int columns, Func<int, int, Node> entry) =>
        new(
            2,
            rows,
            columns,
            [.. Enumerable.Range(0, rows * columns).Select(index => entry(index / columns, index % columns))]
        );

    /// <summary>The components of an unknown, a test function or a data field.</summary>
    public static Quantity Field(Graph graph, SymbolKind kind, int index, int rank, int dimension)
    {
        Node Component(int component) => graph.Symbol(new Symbol(kind, index, component));
        return rank switch
        {
            0 => Component(0),
            1 => Vector(dimension, Component),
            _ => Tensor(dimension, dimension, (row, column) => Component(row * dimension + column)),
        };
    }

    public bool HasShapeOf(Quantity other) => (Rank, Rows, Columns) == (other.Rank, other.Rows, other.Columns);

    public Quantity With(IEnumerable<Node> others) => new(Rank, Rows, Columns, [.. others]);

    public Quantity Map(Func<Node, Node> map) => With(Entries.Select(map));

    public Quantity Row(int row) => Vector(Columns, column => this[row, column]);

    public Quantity At(int? site, IReadOnlyList<Quantity> sources, bool isSum = false) =>
        new(Rank, Rows, Columns, Entries)
        {
            Site = site,
            Sources = sources,
            IsSum = isSum,
        };

    /// <summary>The value of a whole number that must be known at build time.</summary>
    public int Integer(string role) =>
        Node.IsConstant
            ? (int)Node.Value
            : throw new FormException(
                Rule.NotConstant,
                $"{role} must be known at build time, but this one depends on a value that is read at run time. Use a const, or the counter of a loop with constant bounds."
            );

    /// <summary>The value of an index into <paramref name="count"/> things.</summary>
    public int Index(int count, string owner)
    {
        var index = Integer("An index");
        return index >= 0 && index < count
            ? index
            : throw new FormException(
                Rule.IndexOutOfRange,
                $"The index {index} is out of range for {owner}. Indices start at 0 and stay below {count}."
            );
    }
}
