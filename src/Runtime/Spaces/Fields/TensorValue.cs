namespace FormCompiler;

/// <summary>The value of a square tensor at a point. Write it as a tuple of rows: <c>((2, 0), (0, 1))</c>.</summary>
public readonly record struct TensorValue
{
    private readonly VectorValue _first;
    private readonly VectorValue _second;
    private readonly VectorValue _third;

    /// <summary>A tensor of one, two or three rows, each with as many components.</summary>
    public TensorValue(params ReadOnlySpan<VectorValue> rows)
    {
        if (rows.Length is < 1 or > 3)
        {
            throw new ArgumentException($"A tensor has one, two or three rows, not {rows.Length}.", nameof(rows));
        }

        Size = rows.Length;
        foreach (var row in rows)
        {
            if (row.Length != Size)
            {
                throw new ArgumentException(
                    $"A tensor of {Size} rows needs {Size} components in each, but one row is {row}.",
                    nameof(rows)
                );
            }
        }

        _first = rows[0];
        _second = Size > 1 ? rows[1] : default;
        _third = Size > 2 ? rows[2] : default;
    }

    /// <summary>The number of rows, and of columns.</summary>
    public int Size { get; }

    internal bool IsZero => _first.IsZero && _second.IsZero && _third.IsZero;

    /// <summary>A row, counted from zero.</summary>
    public VectorValue this[int row] =>
        row switch
        {
            0 when Size > 0 => _first,
            1 when Size > 1 => _second,
            2 when Size > 2 => _third,
            _ => throw new ArgumentOutOfRangeException(
                nameof(row),
                row,
                $"The tensor has {Size} rows, counted from zero."
            ),
        };

    /// <summary>An entry, counted from zero.</summary>
    public double this[int row, int column] => this[row][column];

    /// <summary>A tensor in two dimensions.</summary>
    public static implicit operator TensorValue(((double, double) First, (double, double) Second) rows) =>
        new(rows.First, rows.Second);

    /// <summary>A tensor in three dimensions.</summary>
    public static implicit operator TensorValue(
        ((double, double, double) First, (double, double, double) Second, (double, double, double) Third) rows
    ) => new(rows.First, rows.Second, rows.Third);

    /// <summary>The rows in parentheses.</summary>
    public override string ToString() => $"({string.Join(", ", new[] { _first, _second, _third }.Take(Size))})";

    /// <summary>Writes the entries row by row, or refuses a wrong size in the name of a field.</summary>
    internal void CopyTo(Span<double> values, int dimension, string name)
    {
        if (Size != dimension)
        {
            throw new ArgumentException(
                $"{name} is {Size} × {Size}, but the mesh is {dimension}D. Give it {dimension} rows of {dimension}."
            );
        }

        for (var row = 0; row < Size; row++)
        {
            this[row].CopyTo(values.Slice(row * Size, Size), name);
        }
    }
}
