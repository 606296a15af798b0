namespace FormCompiler.Meshes;

/// <summary>
/// Refines a mesh with curved regions: divides its straight cells, and snaps the new vertices onto the shapes. Where
/// the cells that were not refined leave no room for that, it starts again with ever more rings of cells marked.
/// </summary>
internal static class CurvedRefinement
{
    /// <summary>The widest neighbourhood of a failed cell that is marked before giving up.</summary>
    private const int MostRings = 64;

    public static Refinement Refine(Mesh mesh, bool[] marked, Division division)
    {
        for (var rings = 1; ; rings *= 2)
        {
            var refiner = new Refiner(mesh, marked, urgentEdges: mesh.ShapeEdges.Chords(), division);
            var (straight, parents) = refiner.Refine();
            var snapping = new Snapping(straight, MovesOntoShapes(mesh, refiner.Vertices));
            snapping.PushNeighbours();

            // Refining thin layers of cells keeps them in line and smoothing does not, so refining is tried first.
            var canRefineInstead = rings < MostRings && snapping.FailedCells().Any(child => !marked[parents[child]]);
            if (!canRefineInstead)
            {
                snapping.Smooth();
            }

            var failedCells = snapping.FailedCells();
            if (failedCells.Length == 0)
            {
                return new Refinement(snapping.ToMesh(), parents);
            }

            if (division == Division.LongestEdge)
            {
                return Refine(mesh, marked, Division.AllEdges);
            }

            if (rings > MostRings || !marked.Contains(false))
            {
                throw new InvalidOperationException(
                    $"Near {straight.Data.Straight(failedCells[0]).Centroid}, new vertices cannot be put on the "
                        + "curved region without turning a cell over. Start from a mesh that is finer there."
                );
            }

            marked = MarkAround(mesh, marked, failedCells.Select(child => parents[child]), rings);
        }
    }

    private static List<VertexMove> MovesOntoShapes(Mesh coarse, FineVertices vertices)
    {
        var moves = new List<VertexMove>();
        foreach (var (edge, target) in coarse.ShapeEdges.Midpoints)
        {
            if (vertices.OnEdge[edge] != FineVertices.NoMidpoint)
            {
                moves.Add(new VertexMove(vertices.OnEdge[edge], target));
            }
        }

        return moves;
    }

    /// <summary>
    /// Also marks the cells, and some rings around them. Each ring shares vertices with the one before.
    /// </summary>
    private static bool[] MarkAround(Mesh mesh, bool[] marked, IEnumerable<int> cells, int rings)
    {
        var reached = cells.ToHashSet();
        int[] front = [.. reached];
        for (var ring = 0; ring < rings; ring++)
        {
            var neighbours = mesh.Topology.CellsAround(mesh.Data.VerticesOf(front));
            front = Array.FindAll(neighbours, cell => !reached.Contains(cell));
            reached.UnionWith(front);
        }

        bool[] wider = [.. marked];
        foreach (var cell in reached.Where(mesh.CanRefine))
        {
            wider[cell] = true;
        }

        return wider;
    }
}
