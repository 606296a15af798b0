using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;
using static System.FormattableString;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// A number, truth value, vector or tensor, as nodes in row-major order. A vector is one column.
/// It remembers where it was written and from what, so that a mistake found later can be traced to its cause.
/// </summary>
internal sealed class Quantity(int rank, int rows, int columns, Node[] entries) : Value
{
    /// <summary>0 for a scalar, 1 for a vector and 2 for a tensor.</summary>
    public int Rank { get; } = rank;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public Node[] Entries { get; } = entries;

    /// <summary>The expression that it is the value of, or null if no expression has given it yet.</summary>
    public Site? Site { get; private init; }

    /// <summary>The quantities that the expression computed it from.</summary>
    public IReadOnlyList<Quantity> Sources { get; private init; } = [];

    /// <summary>Whether each source is a term of its own: a summand or a branch.</summary>
    public bool IsSum { get; private init; }

    /// <summary>The only entry of a scalar.</summary>
    public Node Node => Entries[0];

    public Graph Graph => Node.Graph;

    /// <summary>Whether it is the same everywhere in space, because its only symbols are parameters.</summary>
    public bool IsUniform =>
        Traversal
            .PostOrder(Entries)
            .All(node => node.Op != Op.Symbol || node.Symbol.Kind is SymbolKind.Parameter or SymbolKind.Degree);

    /// <summary>Its shape in words, for messages.</summary>
    public string Shape =>
        Rank switch
        {
            0 => "a scalar",
            1 => Invariant($"a vector of length {Rows}"),
            _ => Invariant($"a {Rows}×{Columns} tensor"),
        };

    public Node this[int index] => Entries[index];

    public Node this[int row, int column] => Entries[row * Columns + column];

    public static implicit operator Quantity(Node node) => new(rank: 0, rows: 1, columns: 1, [node]);

    public static Quantity Truth(Graph graph, bool holds) => holds ? graph.One : graph.Zero;

    public static Quantity Vector(params Node[] components) => new(rank: 1, components.Length, columns: 1, components);

    public static Quantity Vector(int length, Func<int, Node> component) =>
        Vector([.. Enumerable.Range(0, length).Select(component)]);

    public static Quantity Tensor(int rows, int columns, Func<int, int, Node> entry)
    {
        var entries = new Node[rows * columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                entries[row * columns + column] = entry(row, column);
            }
        }

        return new Quantity(rank: 2, rows, columns, entries);
    }

    /// <summary>One symbol for each component of a field, such as an unknown, a test function or data.</summary>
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

    /// <summary>The values, each of which must be a quantity.</summary>
    public static Quantity[] All(IEnumerable<Value> values) => [.. values.Select(value => value.As<Quantity>())];

    public bool HasShapeOf(Quantity other) => Rank == other.Rank && Rows == other.Rows && Columns == other.Columns;

    public Quantity WithEntries(IEnumerable<Node> others) => new(Rank, Rows, Columns, [.. others]);

    public Quantity Map(Func<Node, Node> map) => WithEntries(Entries.Select(map));

    public Quantity Row(int row) => Vector(Columns, column => this[row, column]);

    /// <summary>The same entries, as the value of the expression at a site.</summary>
    public Quantity At(Site? site, IReadOnlyList<Quantity> sources) =>
        new(Rank, Rows, Columns, Entries) { Site = site, Sources = sources };

    /// <summary>As <see cref="At"/>, for a sum or a choice, whose terms can each be blamed alone.</summary>
    public Quantity SumAt(Site? site, IReadOnlyList<Quantity> terms) =>
        new(Rank, Rows, Columns, Entries)
        {
            Site = site,
            Sources = terms,
            IsSum = true,
        };

    /// <summary>The value of a whole number that must be known at build time. An error starts with its role.</summary>
    public int ToInteger(string role)
    {
        if (!Node.IsConstant)
        {
            throw new FormException(
                Rule.NotConstant,
                $"{role} must be known at build time, but this one depends on a value that is read at run time. "
                    + "Use a const, or the counter of a loop with constant bounds."
            );
        }

        return (int)Node.Value;
    }

    /// <summary>The value of an index into <paramref name="count"/> things, which an error describes.</summary>
    public int ToIndex(int count, string description)
    {
        var index = ToInteger("An index");
        if (index < 0 || index >= count)
        {
            throw new FormException(
                Rule.IndexOutOfRange,
                Invariant($"The index {index} is out of range for {description}. ")
                    + $"Indices start at 0 and stay below {count}."
            );
        }

        return index;
    }
}
