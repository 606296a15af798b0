using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>
/// A tensor at every point: a C# function, a value for each region, or part of a solution. As a property of a problem it is
/// data that a form can use, and it is read afresh on every mesh.
/// </summary>
public sealed class TensorField : Tensor, IField
{
    private readonly FieldSource _source;
    private readonly Func<Point, TensorValue>? _function;

    /// <summary>The field of a function, which several threads may call at once.</summary>
    public TensorField(Func<Point, TensorValue> function)
    {
        ArgumentNullException.ThrowIfNull(function);
        (_function, _source) = (function, FunctionSource.Of(function));
    }

    /// <summary>A constant field.</summary>
    public TensorField(TensorValue value)
        : this(_ => value) => (_source.IsConstant, _source.IsZero) = (true, value.IsZero);

    internal TensorField(FieldSource source) => _source = source;

    FieldSource IField.Source => _source;

    int IField.Rank => 2;

    /// <summary>A constant in each cell region, as in <c>ByRegion(("steel", ((2, 0), (0, 1))), ...)</c>. Where regions overlap, the later one holds.</summary>
    public static TensorField ByRegion(params (Region Region, TensorValue Value)[] values) =>
        new(new RegionSource(Array.ConvertAll(values, piece => (piece.Region, new TensorField(piece.Value)._source))));

    /// <summary>The value at a point. Where a solution jumps, the mean over the cells that meet there.</summary>
    /// <exception cref="ArgumentException">The point is outside the solution's mesh.</exception>
    public TensorValue At(Point point)
    {
        if (_function is not null)
        {
            return _function(point);
        }

        var values = _source.At(point, stackalloc double[9]);
        return values.Length switch
        {
            1 => new TensorValue(new VectorValue(values)),
            4 => new TensorValue(new VectorValue(values[..2]), new VectorValue(values[2..])),
            _ => new TensorValue(
                new VectorValue(values[..3]),
                new VectorValue(values[3..6]),
                new VectorValue(values[6..])
            ),
        };
    }

    /// <inheritdoc cref="At(Point)"/>
    public TensorValue At(double x, double y = 0, double z = 0) => At(new Point(x, y, z));
}
