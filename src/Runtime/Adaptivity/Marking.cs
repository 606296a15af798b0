namespace FormCompiler;

/// <summary>Which cells to refine, given their error indicators and the marking fraction θ.</summary>
public enum Marking
{
    /// <summary>The fewest cells whose indicators make up θ of the sum (Dörfler marking).</summary>
    Dorfler,

    /// <summary>The cells whose indicator is at least θ times the largest.</summary>
    Maximum,

    /// <summary>The share θ of the cells that has the largest indicators.</summary>
    FixedFraction,

    /// <summary>All cells.</summary>
    Uniform,
}
