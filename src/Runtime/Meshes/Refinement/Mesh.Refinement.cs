using FormCompiler.Meshes;

namespace FormCompiler;

// Refining a mesh, as far as round-off allows.
public sealed partial class Mesh
{
    /// <summary>The least thickness of a cell that can be refined, in round-offs of its coordinates.</summary>
    private const double RoundOffMargin = 256;

    /// <summary>The least thickness at which the square of a tetrahedron's volume does not underflow.</summary>
    private const double LeastThickness = 1e-50;

    /// <summary>
    /// Halves every edge, so that each cell becomes 2, 4 or 8. Regions, shapes and periodicity are kept.
    /// </summary>
    public Mesh Refine() => Refine(_ => true);

    /// <summary>
    /// Halves the edges of each cell in which the predicate holds at a vertex or at the centroid, and as many other
    /// edges as keep the mesh conforming and its cells well shaped. Regions, shapes and periodicity are kept.
    /// </summary>
    /// <exception cref="ArgumentException">The predicate selects nothing.</exception>
    /// <exception cref="InvalidOperationException">A selected cell is as small as round-off allows.</exception>
    public Mesh Refine(Func<Point, bool> predicate)
    {
        ArgumentNullException.ThrowIfNull(predicate);
        var marked = new bool[CellCount];
        for (var cell = 0; cell < marked.Length; cell++)
        {
            marked[cell] = HoldsAtVertexOrCentroid(predicate, cell);
            if (marked[cell] && !CanRefine(cell))
            {
                throw new InvalidOperationException(
                    $"The cell at {Data.Straight(cell).Centroid} is as small as the round-off in its coordinates "
                        + "allows. Refine it less often, or move it nearer to the origin."
                );
            }
        }

        if (!marked.Contains(true))
        {
            throw new ArgumentException(
                "The predicate holds at no vertex and at no cell's centroid, so nothing would be refined. "
                    + "Let it cover a larger area.",
                nameof(predicate)
            );
        }

        return Refine(marked).Mesh;
    }

    /// <summary>
    /// Halves edges of the marked cells, and the fewest other edges that keep the cells well shaped.
    /// </summary>
    internal Refinement Refine(bool[] marked, Division division = Division.AllEdges)
    {
        var refinement = HasShapes
            ? CurvedRefinement.Refine(this, marked, division)
            : new Refiner(this, marked, [], division).Refine();
        if (!IsPeriodic)
        {
            return refinement;
        }

        var aligned = new Mesh(PeriodicVertices.Align(refinement.Mesh.Data));
        return new Refinement(aligned, refinement.Parents);
    }

    /// <summary>
    /// False where halving the cell's edges would be lost in round-off: in the cell itself, across a periodic seam, or
    /// in projecting onto a shape.
    /// </summary>
    internal bool CanRefine(int cell)
    {
        var magnitude = IsPeriodic ? Bounds.Magnitude : Data.Vertex(Data.Cell(cell)[0]).Magnitude;
        if (HasShapes)
        {
            magnitude = Math.Max(magnitude, ProjectionMagnitude());
        }

        var leastThickness = Math.Max(RoundOffMargin * PointArithmetic.Epsilon * magnitude, LeastThickness);
        return Data.Straight(cell).Thickness > leastThickness;
    }

    private bool HoldsAtVertexOrCentroid(Func<Point, bool> predicate, int cell)
    {
        foreach (var vertex in Data.Cell(cell))
        {
            if (predicate(Data.Vertex(vertex)))
            {
                return true;
            }
        }

        return predicate(MapOf(cell).Centroid);
    }
}
