using FormCompiler.Problems;

namespace FormCompiler;

/// <summary>A scalar output, or one component of a vector or tensor. It gives goals.</summary>
public sealed class ScalarOutput : ProblemOutput
{
    internal ScalarOutput(FieldComponents components)
        : base(components) { }

    /// <summary>The value at a point. Where the field jumps, the mean over the cells that meet there.</summary>
    public Goal At(Point point) => Components.At(point);

    /// <inheritdoc cref="At(Point)"/>
    public Goal At(double x, double y = 0, double z = 0) => At(new Point(x, y, z));

    /// <summary>
    /// The largest value on some cell regions or facet regions, or else anywhere.
    /// <see cref="AdaptiveResult.Location"/> says where it is.
    /// </summary>
    public Goal Max(params Region[] regions) => Components.Extreme(regions, sign: 1);

    /// <summary>
    /// The least value on some cell regions or facet regions, or else anywhere.
    /// <see cref="AdaptiveResult.Location"/> says where it is.
    /// </summary>
    public Goal Min(params Region[] regions) => Components.Extreme(regions, sign: -1);

    /// <summary>The mean over some cell regions or facet regions, or else over the domain.</summary>
    public Goal Mean(params Region[] regions) => Components.Mean(regions);

    /// <summary>The integral over some cell regions or facet regions, or else over the domain.</summary>
    public Goal Integral(params Region[] regions) => Components.Integral(regions);
}
