using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Vectors and tensors, entry by entry.</summary>
internal static class Algebra
{
    private const int LargestDeterminant = 4;

    public static Quantity Zip(Quantity a, Quantity b, string verb, Func<Node, Node, Node> combine) =>
        a.HasShapeOf(b) ? a.With(a.Entries.Zip(b.Entries, combine)) : throw Mismatch(verb, a, b);

    public static Quantity Add(Quantity a, Quantity b) => Zip(a, b, "add", (first, second) => first + second);

    public static Quantity Subtract(Quantity a, Quantity b) => Zip(a, b, "subtract", (first, second) => first - second);

    /// <summary>Scales by a scalar, and otherwise sums over the last index of a and the first of b.</summary>
    public static Quantity Multiply(Quantity a, Quantity b)
    {
        if (a.Rank == 0 || b.Rank == 0)
        {
            return a.Rank == 0 ? b.Map(entry => a.Node * entry) : a.Map(entry => entry * b.Node);
        }

        var (rows, length) = a.Rank == 1 ? (1, a.Rows) : (a.Rows, a.Columns);
        var product =
            length == b.Rows
                ? Quantity.Tensor(rows, b.Columns, (i, j) =>
                    a.Graph.Sum(Enumerable.Range(0, length).Select(k => a[i * length + k] * b[k, j]))
                )
                : throw Mismatch("multiply", a, b);
        return (a.Rank + b.Rank) switch
        {
            2 => product.Node,
            3 => Quantity.Vector(product.Entries),
            _ => product,
        };
    }

    public static Node Inner(Quantity a, Quantity b) =>
        a.Graph.Sum(Zip(a, b, "take the inner product of", (first, second) => first * second).Entries);

    public static Quantity Outer(Quantity a, Quantity b) => Quantity.Tensor(a.Rows, b.Rows, (i, j) => a[i] * b[j]);

    /// <summary>In the plane, a vector of length 1 points out of it.</summary>
    public static Quantity Cross(Quantity a, Quantity b) =>
        (a.Rows, b.Rows) switch
        {
            (3, 3) => Quantity.Vector(3, i => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]),
            (2, 2) => Quantity.Vector(a[0] * b[1] - a[1] * b[0]),
            (1, 2) => Multiply(a.Node, Perp(b)),
            (2, 1) => Multiply(-b.Node, Perp(a)),
            _ => throw Mismatch("take the cross product of", a, b),
        };

    public static Quantity Perp(Quantity a) =>
        a.Rows == 2
            ? Quantity.Vector(-a[1], a[0])
            : throw new FormException(
                Rule.ShapeMismatch,
                $"Perp turns a vector of length 2, not {a.Shape}. In space, use Cross."
            );

    public static Quantity Vec(Quantity[] components) => Quantity.Vector(Length(components), i => components[i].Node);

    public static Quantity Mat(Quantity[] rows) =>
        Array.Find(rows, row => !row.HasShapeOf(rows[0])) is { } odd
            ? throw Mismatch("make a tensor from", rows[0], odd)
            : Quantity.Tensor(Length(rows), rows[0].Rows, (i, j) => rows[i][j]);

    public static Quantity Identity(Graph graph, int size) =>
        Quantity.Tensor(size, size, (i, j) => i == j ? graph.One : graph.Zero);

    public static Quantity Transpose(Quantity a) => Quantity.Tensor(a.Columns, a.Rows, (i, j) => a[j, i]);

    public static Quantity Sym(Quantity a) => Quantity.Tensor(Size(a), a.Rows, (i, j) => 0.5 * (a[i, j] + a[j, i]));

    public static Quantity Skew(Quantity a) =>
        Quantity.Tensor(Size(a), a.Rows, (i, j) => i < j ? 0.5 * (a[i, j] - a[j, i]) : -(0.5 * (a[j, i] - a[i, j])));

    public static Quantity Dev(Quantity a) => Subtract(a, Multiply(1.0 / a.Rows * Trace(a), Identity(a.Graph, a.Rows)));

    public static Node Trace(Quantity a) => a.Graph.Sum(Enumerable.Range(0, Size(a)).Select(i => a[i, i]));

    public static Node Det(Quantity a) =>
        a.Graph.Sum(Enumerable.Range(0, Size(a)).Select(j => a[0, j] * Cofactor(a, 0, j)));

    public static Quantity Cofactor(Quantity a) => Quantity.Tensor(Size(a), a.Rows, (i, j) => Cofactor(a, i, j));

    public static Quantity Inverse(Quantity a) => Multiply(a.Graph.One / Det(a), Transpose(Cofactor(a)));

    private static Node Cofactor(Quantity a, int row, int column)
    {
        if (a.Rows > LargestDeterminant)
        {
            throw new FormException(
                Rule.ShapeMismatch,
                $"Det, Inv and Cofactor take at most {LargestDeterminant} rows, not {a.Shape}. Work on its blocks."
            );
        }

        var minor =
            a.Rows == 1
                ? a.Graph.One
                : Det(
                    Quantity.Tensor(a.Rows - 1, a.Rows - 1, (i, j) => a[i < row ? i : i + 1, j < column ? j : j + 1])
                );
        return (row + column) % 2 == 0 ? minor : -minor;
    }

    private static int Size(Quantity a) =>
        a.Rows == a.Columns
            ? a.Rows
            : throw new FormException(
                Rule.ShapeMismatch,
                $"This needs a square tensor, not {a.Shape}. Give it as many rows as columns."
            );

    private static int Length(Quantity[] parts) =>
        parts.Length is > 0 and <= Quantity.MaxLength
            ? parts.Length
            : throw new FormException(
                Rule.ShapeMismatch,
                $"Vec and Mat take from 1 to {Quantity.MaxLength} arguments, not {parts.Length}."
            );

    private static FormException Mismatch(string verb, Quantity a, Quantity b) =>
        new(
            Rule.ShapeMismatch,
            $"Cannot {verb} {a.Shape} and {b.Shape}. Make the lengths agree: unknowns, gradients and Normal have one component per axis of the cell."
        );
}
