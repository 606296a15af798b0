using FormCompiler.Meshes;

namespace FormCompiler;

public sealed partial class Mesh
{
    /// <summary>The least thickness of a cell that can be refined, as a multiple of the round-off in its coordinates.</summary>
    private const double RoundOffMargin = 256;

    /// <summary>How many times larger the round-off is in a point that was projected onto a shape.</summary>
    private const double ProjectionRoundOff = 8;

    /// <summary>The least thickness at which the square of a tetrahedron's volume does not underflow.</summary>
    private const double LeastThickness = 1e-50;

    /// <summary>Halves every edge, so that each cell becomes 2, 4 or 8. Regions, shapes and periodicity are kept.</summary>
    public Mesh Refine() => Refine(_ => true);

    /// <summary>
    /// Halves the edges of each cell in which the predicate holds at a vertex or at the centroid, and as many other edges
    /// as keep the mesh conforming and its cells well shaped. Regions, shapes and periodicity are kept.
    /// </summary>
    /// <exception cref="ArgumentException">The predicate selects nothing.</exception>
    /// <exception cref="InvalidOperationException">A selected cell is as small as round-off allows.</exception>
    public Mesh Refine(Func<Point, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var marked = new bool[CellCount];
        for (var cell = 0; cell < marked.Length; cell++)
        {
            foreach (var vertex in Data.Cell(cell))
            {
                marked[cell] = marked[cell] || predicate(Data.Vertex(vertex));
            }

            marked[cell] = marked[cell] || predicate(Data.Straight(cell).Centroid);
            if (marked[cell] && !CanRefine(cell))
            {
                throw new InvalidOperationException(
                    $"The cell at {Data.Straight(cell).Centroid} is as small as the round-off in its coordinates allows. Refine it less often, or move it nearer to the origin."
                );
            }
        }

        return marked.Contains(true)
            ? Refine(marked).Mesh
            : throw new ArgumentException(
                "The predicate holds at no vertex and at no cell's centroid, so nothing would be refined. Let it cover a larger area.",
                nameof(predicate)
            );
    }

    /// <summary>Halves every edge of the marked cells, and the fewest other edges that keep the shapes bounded.</summary>
    internal Refinement Refine(bool[] marked) => Refiner.Refine(this, marked);

    /// <summary>False where halving the cell's edges would be lost in round-off, here, across a periodic seam or in projecting onto a shape.</summary>
    internal bool CanRefine(int cell)
    {
        var magnitude = IsPeriodic ? Bounds.Magnitude : Data.Vertex(Cells[cell * Data.Corners]).Magnitude;
        foreach (var curve in Data.Curves)
        {
            magnitude = Math.Max(magnitude, ProjectionRoundOff * Math.Max(Bounds.Magnitude, curve.Shape.Magnitude));
        }

        return Data.Straight(cell).Thickness
            > Math.Max(RoundOffMargin * PointArithmetic.Epsilon * magnitude, LeastThickness);
    }
}
