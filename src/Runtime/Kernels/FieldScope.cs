namespace FormCompiler.Kernels;

/// <summary>Where an output or an unknown is integrated or read.</summary>
/// <param name="Unknowns">The unknowns that the field reads. It exists only in the cells that have them all.</param>
internal sealed record FieldScope(int[] Unknowns)
{
    /// <summary>All cell regions or all facet regions. Without any, the whole mesh is meant.</summary>
    public Region[] Regions { get; init; } = [];

    /// <summary>The point at which it is read.</summary>
    public Point? Position { get; init; }

    /// <summary>In place of a position, a point of one cell. It moves with that cell when the cell is bent.</summary>
    public CellPoint? Spot { get; init; }
}

/// <summary>A point of a cell, by its reference coordinates.</summary>
internal sealed record CellPoint(int Cell, double[] Reference);
