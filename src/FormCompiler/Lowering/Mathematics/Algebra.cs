using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>The algebra of vectors and tensors, written out entry by entry, with the checks of their shapes.</summary>
internal static class Algebra
{
    /// <summary>The most arguments of Vec and Mat, which bounds the work of one product.</summary>
    private const int MaxLength = 32;

    /// <summary>Determinants are expanded by cofactors, which takes n! terms for n rows.</summary>
    private const int MaxDeterminantRows = 4;

    /// <summary>Combines the corresponding entries of two quantities. An error says "Cannot" and the verb.</summary>
    public static Quantity Zip(Quantity a, Quantity b, string verb, Func<Node, Node, Node> combine)
    {
        if (!a.HasShapeOf(b))
        {
            throw Mismatch(verb, a, b);
        }

        return a.WithEntries(a.Entries.Zip(b.Entries, combine));
    }

    public static Quantity Add(Quantity a, Quantity b) => Zip(a, b, "add", (first, second) => first + second);

    public static Quantity Subtract(Quantity a, Quantity b) => Zip(a, b, "subtract", (first, second) => first - second);

    /// <summary>Scales by a scalar, and otherwise sums over the last index of a and the first of b.</summary>
    public static Quantity Multiply(Quantity a, Quantity b)
    {
        if (a.Rank == 0)
        {
            return b.Map(entry => a.Node * entry);
        }

        if (b.Rank == 0)
        {
            return a.Map(entry => entry * b.Node);
        }

        // A vector on the left acts as one row.
        var left = a.Rank == 1 ? Transpose(a) : a;
        if (left.Columns != b.Rows)
        {
            throw Mismatch("multiply", a, b);
        }

        Node Entry(int i, int j) => a.Graph.Sum(Enumerable.Range(0, b.Rows).Select(k => left[i, k] * b[k, j]));
        var product = Quantity.Tensor(left.Rows, b.Columns, Entry);
        return (a.Rank, b.Rank) switch
        {
            (1, 1) => product.Node,
            (2, 2) => product,
            _ => Quantity.Vector(product.Entries),
        };
    }

    public static Node Inner(Quantity a, Quantity b)
    {
        var products = Zip(a, b, "take the inner product of", (first, second) => first * second);
        return a.Graph.Sum(products.Entries);
    }

    public static Quantity Outer(Quantity a, Quantity b) => Quantity.Tensor(a.Rows, b.Rows, (i, j) => a[i] * b[j]);

    /// <summary>The cross product. In the plane, a vector of length 1 points out of it.</summary>
    public static Quantity Cross(Quantity a, Quantity b) =>
        (a.Rows, b.Rows) switch
        {
            (3, 3) => Quantity.Vector(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]),
            (2, 2) => Quantity.Vector(a[0] * b[1] - a[1] * b[0]),
            (1, 2) => Multiply(a.Node, Perp(b)),
            (2, 1) => Multiply(-b.Node, Perp(a)),
            _ => throw Mismatch("take the cross product of", a, b),
        };

    /// <summary>The vector turned a quarter anticlockwise.</summary>
    public static Quantity Perp(Quantity a)
    {
        if (a.Rows != 2)
        {
            throw WrongShape($"Perp turns a vector of length 2, not {a.Shape}. In space, use Cross.");
        }

        return Quantity.Vector(-a[1], a[0]);
    }

    public static Quantity Vec(Quantity[] components)
    {
        CheckLength(components);
        return Quantity.Vector(components.Length, i => components[i].Node);
    }

    public static Quantity Mat(Quantity[] rows)
    {
        foreach (var row in rows)
        {
            if (!row.HasShapeOf(rows[0]))
            {
                throw Mismatch("make a tensor from", rows[0], row);
            }
        }

        CheckLength(rows);
        return Quantity.Tensor(rows.Length, rows[0].Rows, (i, j) => rows[i][j]);
    }

    public static Quantity Identity(Graph graph, int size) =>
        Quantity.Tensor(size, size, (i, j) => i == j ? graph.One : graph.Zero);

    public static Quantity Transpose(Quantity a) => Quantity.Tensor(a.Columns, a.Rows, (i, j) => a[j, i]);

    /// <summary>(A + Aᵀ) / 2.</summary>
    public static Quantity Sym(Quantity a) => SquareLike(a, (i, j) => 0.5 * (a[i, j] + a[j, i]));

    /// <summary>(A − Aᵀ) / 2. The lower triangle negates the upper one, so that the two share their work.</summary>
    public static Quantity Skew(Quantity a)
    {
        Node HalfDifference(int i, int j) => 0.5 * (a[i, j] - a[j, i]);
        return SquareLike(a, (i, j) => i < j ? HalfDifference(i, j) : -HalfDifference(j, i));
    }

    /// <summary>A − tr(A) / n I.</summary>
    public static Quantity Dev(Quantity a)
    {
        var mean = 1.0 / a.Rows * Trace(a);
        return Subtract(a, Multiply(mean, Identity(a.Graph, a.Rows)));
    }

    public static Node Trace(Quantity a)
    {
        CheckSquare(a);
        return a.Graph.Sum(Enumerable.Range(0, a.Rows).Select(i => a[i, i]));
    }

    public static Node Det(Quantity a)
    {
        CheckSquare(a);
        return a.Graph.Sum(Enumerable.Range(0, a.Rows).Select(j => a[0, j] * Cofactor(a, 0, j)));
    }

    public static Quantity Cofactor(Quantity a) => SquareLike(a, (i, j) => Cofactor(a, i, j));

    /// <summary>cof(A)ᵀ / det A.</summary>
    public static Quantity Inverse(Quantity a) => Multiply(a.Graph.One / Det(a), Transpose(Cofactor(a)));

    private static Node Cofactor(Quantity a, int row, int column)
    {
        if (a.Rows > MaxDeterminantRows)
        {
            throw WrongShape(
                $"Det, Inv and Cofactor take at most {MaxDeterminantRows} rows, not {a.Shape}. Work on its blocks."
            );
        }

        var minor = a.Rows == 1 ? a.Graph.One : Det(Without(a, row, column));
        return (row + column) % 2 == 0 ? minor : -minor;
    }

    private static Quantity Without(Quantity a, int row, int column) =>
        Quantity.Tensor(a.Rows - 1, a.Columns - 1, (i, j) => a[i < row ? i : i + 1, j < column ? j : j + 1]);

    /// <summary>A tensor of the shape of <paramref name="a"/>, which must be square.</summary>
    private static Quantity SquareLike(Quantity a, Func<int, int, Node> entry)
    {
        CheckSquare(a);
        return Quantity.Tensor(a.Rows, a.Columns, entry);
    }

    private static void CheckSquare(Quantity a)
    {
        if (a.Rows != a.Columns)
        {
            throw WrongShape($"This needs a square tensor, not {a.Shape}. Give it as many rows as columns.");
        }
    }

    private static void CheckLength(Quantity[] parts)
    {
        if (parts.Length is 0 or > MaxLength)
        {
            throw WrongShape($"Vec and Mat take from 1 to {MaxLength} arguments, not {parts.Length}.");
        }
    }

    private static FormException Mismatch(string verb, Quantity a, Quantity b) =>
        WrongShape(
            $"Cannot {verb} {a.Shape} and {b.Shape}. "
                + "Make the lengths agree: unknowns, gradients and Normal have one component per axis of the cell."
        );

    private static FormException WrongShape(string message) => new(Rule.ShapeMismatch, message);
}
