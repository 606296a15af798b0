namespace FormCompiler.Elements;

/// <summary>
/// A count for each axis. As a partial derivative it says how often to differentiate along each, so the default stands
/// for the value itself.
/// </summary>
internal readonly record struct MultiIndex(int X, int Y, int Z)
{
    public int Order => X + Y + Z;

    public int this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public MultiIndex Raised(int axis, int by = 1) =>
        axis switch
        {
            0 => this with { X = X + by },
            1 => this with { Y = Y + by },
            _ => this with { Z = Z + by },
        };
}
