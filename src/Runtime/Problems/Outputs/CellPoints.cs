namespace FormCompiler.Problems;

/// <summary>Where a field is read for a point on its cell's boundary.</summary>
internal static class CellPoints
{
    // Enough for the position to differ from the facet's in any cell but the tiniest.
    private const double Inward = 1e-10;

    /// <summary>
    /// Reference points [point, axis], moved a little toward the centroid. Data that jumps at a facet then has the
    /// value of the cell's own side.
    /// </summary>
    public static double[] JustInside(double[] points, int dimension) =>
        Array.ConvertAll(points, coordinate => coordinate + Inward * (1.0 / (dimension + 1) - coordinate));
}
