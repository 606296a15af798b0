using FormCompiler.Elements;

namespace FormCompiler.Kernels;

/// <summary>Where in the reference cell a kernel runs.</summary>
/// <param name="Rule">The points, in the cell's coordinates, and their weights.</param>
/// <param name="Facet">The local facet on which the points lie, or null if they fill the cell.</param>
/// <param name="Minus">On an interior facet, the same points as the cell on the minus side sees them.</param>
internal sealed record Placement(QuadratureRule Rule, int? Facet = null, Placement? Minus = null)
{
    /// <summary>The polynomial order of the cells' maps, which is 1 for straight cells.</summary>
    public int MapOrder { get; init; } = 1;

    /// <summary>Whether a field's kernel gives its values at the points, and not its integral.</summary>
    public bool IsPointValue { get; init; }

    /// <summary>What a field's kernel is multiplied by. Each side of an interface counts half.</summary>
    public double Share { get; init; } = 1;

    /// <summary>Which of a kernel's measure weights is not zero: that of a cell, a facet or a point.</summary>
    public int WeightInUse =>
        IsPointValue ? 2
        : Facet is null ? 0
        : 1;

    public bool IsCurved => MapOrder > 1;

    /// <summary>The number of cells that the kernel sees at once: side 0 is plus, and side 1 is minus.</summary>
    public int Sides => Minus is null ? 1 : 2;

    public Placement OnSide(int side) => side == 0 ? this : Minus!;
}
