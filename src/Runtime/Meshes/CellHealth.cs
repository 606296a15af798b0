using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// Compares cells whose vertices have moved with the same cells before. Health is a cell's quality as a share of what it was,
/// and is negative if the cell has turned over. Quality is det J over the size to the power of the dimension, scaled to be 1 for a regular simplex.
/// </summary>
internal sealed class CellHealth(MeshData before, Mesh after)
{
    /// <summary>A cell needs no more quality than this, however good it was.</summary>
    private const double GoodQuality = 0.5;

    /// <summary>Below this health the penalty follows its tangent, so that it stays finite for a cell that has turned over.</summary>
    private const double Knee = 0.1;

    private const double CornerWeight = 8;

    private readonly int[][] edges = ReferenceCell.Entities(before.Dimension, 1);
    private readonly Dictionary<int, double[]> offsets = after.CurvedCells.ToDictionary(curved => curved.Cell, curved => curved.Offsets);

    /// <summary>Neither shrinking nor, once it has turned over, stretching makes a cell healthier.</summary>
    public double Present(int cell)
    {
        var (original, size) = (before.Geometry(cell).Determinant, SquaredSize(before, cell));
        var signed = Math.Sign(original) * after.Data.Geometry(cell).Determinant;
        return Quality(signed, signed < 0 ? size : Math.Max(size, SquaredSize(after.Data, cell))) / Math.Min(GoodQuality, Quality(Math.Abs(original), size));
    }

    /// <summary>
    /// The same for the cell's worst corner, with its curved edges replaced by their tangents. Ever smaller children approach
    /// that corner, so a concave shape must leave room for it.
    /// </summary>
    public double Eventual(int cell)
    {
        var least = 1.0;
        for (var corner = 0; offsets.TryGetValue(cell, out var bulges) && corner <= before.Dimension; corner++)
        {
            var original = Sine(before, cell, corner, null);
            least = Math.Min(least, Math.Sign(original) * Sine(after.Data, cell, corner, bulges) / Math.Min(GoodQuality, Math.Abs(original)));
        }

        return least;
    }

    /// <summary>What to minimise: it grows steeply as the cell flattens, and gently as its corners close.</summary>
    public double Penalty(int cell)
    {
        var (present, closing) = (Math.Min(1, Present(cell)), 1 - Eventual(cell));
        var flatness = (present > Knee ? 1 / present : (2 * Knee - present) / (Knee * Knee)) - 1;
        return flatness * flatness + CornerWeight * closing * closing;
    }

    /// <summary>The determinant of the unit vectors along the edges at a corner. A parabola's tangent is its chord plus four times its bulge.</summary>
    private double Sine(MeshData data, int cell, int corner, double[]? bulges)
    {
        Span<Point> directions = [default, (0, 1, 0), (0, 0, 1)];
        for (int edge = 0, found = 0; edge < edges.Length; edge++)
        {
            if (edges[edge][0] == corner || edges[edge][1] == corner)
            {
                var chord = data.Vertex(data.Cell(cell)[edges[edge][0] + edges[edge][1] - corner]) - data.Vertex(data.Cell(cell)[corner]);
                directions[found++] = (bulges is null ? chord : chord + 4 * Point.From(bulges.AsSpan(edge * data.Dimension, data.Dimension))).Unit;
            }
        }

        return directions[0].Dot(directions[1].Cross(directions[2]));
    }

    private double Quality(double determinant, double squaredSize) => determinant / (squaredSize * Math.Sqrt(before.Dimension == 2 ? 0.75 : 0.5 * squaredSize));

    /// <summary>The mean of the squares of a cell's edges.</summary>
    private double SquaredSize(MeshData data, int cell)
    {
        var sum = 0.0;
        foreach (var ends in edges)
        {
            var edge = data.Vertex(data.Cell(cell)[ends[1]]) - data.Vertex(data.Cell(cell)[ends[0]]);
            sum += edge.Dot(edge);
        }

        return sum / edges.Length;
    }
}
