using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>Halves the marked edges of a mesh, and carries everything that the mesh knows over to the new cells.</summary>
internal sealed class Refiner
{
    /// <summary>A triangle is obtuse when its longest side squared exceeds this share of the sum over its sides: beyond about 96°.</summary>
    private const double Obtuse = 0.5263;

    private const int MostRings = 64;

    private readonly Mesh mesh;
    private readonly MeshData coarse;
    private readonly int[][] localEdges;
    private readonly int[] cellEdges;

    /// <summary>The new number of each old vertex.</summary>
    private readonly int[] kept;

    /// <summary>The new vertex on each edge, or 0 if it has none.</summary>
    private readonly int[] midpoints;

    /// <summary>For each new vertex, the two old ones that it lies between. They are equal for a vertex that was there before.</summary>
    private readonly (int Low, int High)[] ends;

    private readonly int[] firstChildren;
    private readonly MeshData fine;

    private Refiner(Mesh mesh, bool[] marked)
    {
        (this.mesh, coarse) = (mesh, mesh.Data);
        (localEdges, cellEdges) = (ReferenceCell.Entities(mesh.Dimension, 1), mesh.Topology.Unjoined.CellEdges());
        (kept, midpoints, firstChildren) = (new int[mesh.VertexCount], new int[mesh.Topology.Unjoined.Count(1)], new int[mesh.CellCount + 1]);
        var marks = new EdgeMarks(mesh, marked);
        var keys = ChooseSubdivisions(marks);
        ends = NumberVertices(marks, keys);
        fine = new(mesh.Dimension, PlaceVertices(), DivideCells(keys));
    }

    /// <summary>Where the cells that were not refined leave a curved region no room, ever more of those around it are marked too.</summary>
    public static Refinement Refine(Mesh mesh, bool[] marked)
    {
        for (var rings = 1; ; rings *= 2)
        {
            var refiner = new Refiner(mesh, marked);
            var data = refiner.fine.Inherit(mesh.Data, refiner.ChildCells, refiner.ChildSides) with { Seam = refiner.ChildSeam() };
            var (straight, parents) = (new Mesh(data), refiner.Parents());
            var snapping = mesh.IsCurved ? new Snapping(straight, refiner.CurvedMidpoints(), child => rings < MostRings && !marked[parents[child]]) : null;
            if (snapping?.Failures() is not [var failure, ..] failures)
            {
                var refined = snapping?.Result ?? straight;
                return new(mesh.IsPeriodic ? new(Periodicity.Align(refined.Data)) : refined, parents);
            }

            var wider = MarkAround(mesh, marked, failures.Select(child => parents[child]), rings);
            marked = rings <= MostRings && marked.Contains(false) ? wider : throw new InvalidOperationException(
                $"Near {data.Geometry(failure).Centroid}, new vertices cannot be put on the curved region without turning a cell over. Start from a mesh that is finer there.");
        }
    }

    private static bool[] MarkAround(Mesh mesh, bool[] marked, IEnumerable<int> cells, int rings)
    {
        var (wider, reached) = (marked.ToArray(), cells.ToHashSet());
        int[] front = [.. reached];
        for (var ring = 0; ring < rings; ring++)
        {
            front = [.. front.SelectMany(cell => mesh.Data.Cell(cell).ToArray()).Distinct().SelectMany(vertex => mesh.Topology.VertexCells[vertex].ToArray()).Where(reached.Add)];
        }

        foreach (var cell in reached.Where(mesh.CanRefine))
        {
            wider[cell] = true;
        }

        return wider;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChooseSubdivisions(EdgeMarks marks)
    {
        var keys = new int[coarse.CellCount];
        for (var cell = 0; cell < keys.Length; cell++)
        {
            var key = marks.Sequence(cell);
            keys[cell] = coarse.Dimension == 2 && key >> (2 * Subdivision.BitsPerEdge) != 0 && KeepsShape(cell, key) ? Subdivision.Similar : key;
            firstChildren[cell + 1] = firstChildren[cell] + Subdivision.Children(coarse.Dimension, keys[cell]).Length / coarse.Corners;
            if (firstChildren[cell + 1] > MeshData.MostCells)
            {
                throw new InvalidOperationException(FormattableString.Invariant($"The refined mesh would have more than {MeshData.MostCells:N0} cells, which is the limit. Refine fewer cells."));
            }
        }

        return keys;
    }

    /// <summary>Whether a triangle is good enough to be cut into copies of itself. Bisection improves an obtuse one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepsShape(int cell, int key)
    {
        var vertices = coarse.Cell(cell);
        var (a, b, c) = (coarse.Vertex(vertices[0]), coarse.Vertex(vertices[1]), coarse.Vertex(vertices[2]));
        ReadOnlySpan<double> squares = [(b - a).Dot(b - a), (c - a).Dot(c - a), (c - b).Dot(c - b)];
        return squares[(key & Subdivision.Similar) - 1] < Obtuse * (squares[0] + squares[1] + squares[2]);
    }

    /// <summary>Numbers each midpoint right after the lower end of its edge, so that neighbours stay close in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int, int)[] NumberVertices(EdgeMarks marks, int[] keys)
    {
        var halved = new List<(int Edge, int Low, int High)>();
        for (var cell = 0; cell < keys.Length; cell++)
        {
            for (var local = 0; keys[cell] != 0 && local < localEdges.Length; local++)
            {
                var edge = cellEdges[cell * localEdges.Length + local];
                if (midpoints[edge] == 0 && marks.IsMarked(cell, local))
                {
                    var (low, high) = (coarse.Cell(cell)[localEdges[local][0]], coarse.Cell(cell)[localEdges[local][1]]);
                    midpoints[edge] = ++kept[low];
                    halved.Add((edge, low, high));
                }
            }
        }

        var between = new (int, int)[kept.Length + halved.Count];
        for (int vertex = 0, next = 0; vertex < kept.Length; vertex++)
        {
            between[next] = (vertex, vertex);
            (kept[vertex], next) = (next, next + 1 + kept[vertex]);
        }

        foreach (var (edge, low, high) in halved)
        {
            between[midpoints[edge] += kept[low]] = (low, high);
        }

        return between;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] PlaceVertices()
    {
        var (dimension, old) = (coarse.Dimension, coarse.Coordinates);
        var coordinates = Pages.Uninitialised<double>(ends.Length * dimension);
        for (var vertex = 0; vertex < ends.Length; vertex++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                coordinates[vertex * dimension + axis] = 0.5 * (old[ends[vertex].Low * dimension + axis] + old[ends[vertex].High * dimension + axis]);
            }
        }

        return coordinates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DivideCells(int[] keys)
    {
        var corners = coarse.Corners;
        var cells = Pages.Uninitialised<int>(firstChildren[^1] * corners);
        var points = new int[corners + localEdges.Length];
        for (int cell = 0, filled = 0; cell < keys.Length; cell++)
        {
            for (var k = 0; k < corners; k++)
            {
                points[k] = kept[coarse.Cells[cell * corners + k]];
            }

            for (var local = 0; keys[cell] != 0 && local < localEdges.Length; local++)
            {
                points[corners + local] = midpoints[cellEdges[cell * localEdges.Length + local]];
            }

            foreach (var point in Subdivision.Children(coarse.Dimension, keys[cell]))
            {
                cells[filled++] = points[point];
            }

            for (var child = firstChildren[cell]; keys[cell] != 0 && child < firstChildren[cell + 1]; child++)
            {
                MeshData.Sort(cells.AsSpan(child * corners, corners));
            }
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Parents()
    {
        var parents = Pages.Uninitialised<int>(firstChildren[^1]);
        for (int cell = 0, child = 0; child < parents.Length; cell++)
        {
            while (child < firstChildren[cell + 1])
            {
                parents[child++] = cell;
            }
        }

        return parents;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChildCells(int[] cells)
    {
        var count = 0;
        foreach (var cell in cells)
        {
            count += firstChildren[cell + 1] - firstChildren[cell];
        }

        var (children, filled) = (Pages.Uninitialised<int>(count), 0);
        foreach (var cell in cells)
        {
            for (var child = firstChildren[cell]; child < firstChildren[cell + 1]; child++)
            {
                children[filled++] = child;
            }
        }

        return children;
    }

    /// <summary>A child has a side on its parent's if just one of its vertices owes anything to the vertex opposite that side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChildSides(int[] sides)
    {
        var children = new List<int>();
        foreach (var side in sides)
        {
            var (cell, opposite) = (side / coarse.Corners, coarse.VertexOpposite(side));
            for (var child = firstChildren[cell]; child < firstChildren[cell + 1]; child++)
            {
                var (count, apex) = (0, 0);
                foreach (var vertex in fine.Cell(child))
                {
                    (count, apex) = ends[vertex].Low == opposite || ends[vertex].High == opposite ? (count + 1, vertex) : (count, apex);
                }

                if (count == 1)
                {
                    children.Add(fine.SideOpposite(child, apex));
                }
            }
        }

        return Groups.Ascending([.. children]);
    }

    private int[] ChildSeam()
    {
        var seam = new List<int>();
        for (var pair = 0; pair < coarse.Seam.Length; pair += 2)
        {
            var (a, b) = (coarse.Seam[pair], coarse.Seam[pair + 1]);
            var (shift, images) = (coarse.SideCentroid(b) - coarse.SideCentroid(a), ChildSides([b]));
            foreach (var side in ChildSides([a]))
            {
                seam.Add(side);
                seam.Add(images.MinBy(image => (fine.SideCentroid(image) - fine.SideCentroid(side) - shift).Length));
            }
        }

        return [.. seam];
    }

    private List<(int Vertex, Point Target)> CurvedMidpoints() =>
        [.. mesh.Curvature.Midpoints.Where(edge => midpoints[edge.Key] != 0).Select(edge => (midpoints[edge.Key], edge.Value))];
}
