namespace FormCompiler.Spaces;

/// <summary>How a value lies in a row-major span of components. Only in this do the types of field differ.</summary>
internal interface IValueLayout<TValue>
{
    /// <summary>The number of components in three dimensions.</summary>
    static abstract int MostComponents { get; }

    static abstract bool IsZero(TValue value);

    /// <summary>The source that writes a function's values as components.</summary>
    static abstract FunctionSource SourceOf(Func<Point, TValue> function);

    static abstract TValue Read(ReadOnlySpan<double> components);

    /// <summary>Writes the components, and gives their number.</summary>
    static abstract int Write(TValue value, Span<double> components);
}

internal readonly struct ScalarLayout : IValueLayout<double>
{
    public static int MostComponents => 1;

    public static bool IsZero(double value) => value == 0;

    public static FunctionSource SourceOf(Func<Point, double> function) => FunctionSource.Of(function);

    public static double Read(ReadOnlySpan<double> components) => components[0];

    public static int Write(double value, Span<double> components)
    {
        components[0] = value;
        return 1;
    }
}

internal readonly struct VectorLayout : IValueLayout<VectorValue>
{
    public static int MostComponents => 3;

    public static bool IsZero(VectorValue value) => value.IsZero;

    public static FunctionSource SourceOf(Func<Point, VectorValue> function) => FunctionSource.Of(function);

    public static VectorValue Read(ReadOnlySpan<double> components) => new(components);

    public static int Write(VectorValue value, Span<double> components)
    {
        value.CopyTo(components[..value.Length], "A vector");
        return value.Length;
    }
}

internal readonly struct TensorLayout : IValueLayout<TensorValue>
{
    public static int MostComponents => 9;

    public static bool IsZero(TensorValue value) => value.IsZero;

    public static FunctionSource SourceOf(Func<Point, TensorValue> function) => FunctionSource.Of(function);

    public static int Write(TensorValue value, Span<double> components)
    {
        value.CopyTo(components, value.Size, "A tensor");
        return value.Size * value.Size;
    }

    public static TensorValue Read(ReadOnlySpan<double> components) =>
        components.Length switch
        {
            1 => new TensorValue(new VectorValue(components)),
            4 => new TensorValue(new VectorValue(components[..2]), new VectorValue(components[2..])),
            _ => new TensorValue(
                new VectorValue(components[..3]),
                new VectorValue(components[3..6]),
                new VectorValue(components[6..])
            ),
        };
}
