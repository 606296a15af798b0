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

    private readonly Mesh _mesh;
    private readonly MeshData _coarse;
    private readonly int[][] _localEdges;
    private readonly int[] _cellEdges;

    /// <summary>The new number of each old vertex.</summary>
    private readonly int[] _kept;

    /// <summary>The new vertex on each edge, or 0 if it has none.</summary>
    private readonly int[] _midpoints;

    /// <summary>For each new vertex, the two old ones that it lies between. They are equal for a vertex that was there before.</summary>
    private readonly (int Low, int High)[] _ends;

    private readonly int[] _firstChildren;
    private readonly MeshData _fine;

    private Refiner(Mesh mesh, bool[] marked)
    {
        (_mesh, _coarse) = (mesh, mesh.Data);
        (_localEdges, _cellEdges) = (ReferenceCell.Entities(mesh.Dimension, 1), mesh.Topology.Unjoined.CellEdges());
        (_kept, _midpoints, _firstChildren) = (
            new int[mesh.VertexCount],
            new int[mesh.Topology.Unjoined.Count(1)],
            new int[mesh.CellCount + 1]
        );
        var marks = new EdgeMarks(mesh, marked);
        var keys = ChooseSubdivisions(marks);
        _ends = NumberVertices(marks, keys);
        _fine = new(mesh.Dimension, PlaceVertices(), DivideCells(keys));
    }

    /// <summary>Where the cells that were not refined leave a curved region no room, ever more of those around it are marked too.</summary>
    public static Refinement Refine(Mesh mesh, bool[] marked)
    {
        for (var rings = 1; ; rings *= 2)
        {
            var refiner = new Refiner(mesh, marked);
            var data = refiner._fine.Inherit(mesh.Data, refiner.ChildCells, refiner.ChildSides) with
            {
                Seam = refiner.ChildSeam(),
            };
            var (straight, parents) = (new Mesh(data), refiner.Parents());
            var snapping = mesh.IsCurved
                ? new Snapping(straight, refiner.CurvedMidpoints(), child =>
                    rings < MostRings && !marked[parents[child]]
                )
                : null;
            if (snapping?.Failures() is not [var failure, ..] failures)
            {
                var refined = snapping?.Result ?? straight;
                return new(mesh.IsPeriodic ? new(Periodicity.Align(refined.Data)) : refined, parents);
            }

            var wider = MarkAround(mesh, marked, failures.Select(child => parents[child]), rings);
            marked =
                rings <= MostRings && marked.Contains(false)
                    ? wider
                    : throw new InvalidOperationException(
                        $"Near {data.Straight(failure).Centroid}, new vertices cannot be put on the curved region without turning a cell over. Start from a mesh that is finer there."
                    );
        }
    }

    private static bool[] MarkAround(Mesh mesh, bool[] marked, IEnumerable<int> cells, int rings)
    {
        var (wider, reached) = (marked.ToArray(), cells.ToHashSet());
        int[] front = [.. reached];
        for (var ring = 0; ring < rings; ring++)
        {
            front =
            [
                .. front
                    .SelectMany(cell => mesh.Data.Cell(cell).ToArray())
                    .Distinct()
                    .SelectMany(vertex => mesh.Topology.VertexCells[vertex].ToArray())
                    .Where(reached.Add),
            ];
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
        var keys = new int[_coarse.CellCount];
        for (var cell = 0; cell < keys.Length; cell++)
        {
            var key = marks.Sequence(cell);
            keys[cell] =
                _coarse.Dimension == 2 && key >> (2 * BisectionPatterns.BitsPerEdge) != 0 && KeepsShape(cell, key)
                    ? BisectionPatterns.Similar
                    : key;
            _firstChildren[cell + 1] =
                _firstChildren[cell]
                + BisectionPatterns.Children(_coarse.Dimension, keys[cell]).Length / _coarse.Corners;
            if (_firstChildren[cell + 1] > MeshData.MostCells)
            {
                throw new InvalidOperationException(
                    FormattableString.Invariant(
                        $"The refined mesh would have more than {MeshData.MostCells:N0} cells, which is the limit. Refine fewer cells."
                    )
                );
            }
        }

        return keys;
    }

    /// <summary>Whether a triangle is good enough to be cut into copies of itself. Bisection improves an obtuse one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool KeepsShape(int cell, int key)
    {
        var vertices = _coarse.Cell(cell);
        var (a, b, c) = (_coarse.Vertex(vertices[0]), _coarse.Vertex(vertices[1]), _coarse.Vertex(vertices[2]));
        ReadOnlySpan<double> squares = [(b - a).Dot(b - a), (c - a).Dot(c - a), (c - b).Dot(c - b)];
        return squares[(key & BisectionPatterns.Similar) - 1] < Obtuse * (squares[0] + squares[1] + squares[2]);
    }

    /// <summary>Numbers each midpoint right after the lower end of its edge, so that neighbours stay close in memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int, int)[] NumberVertices(EdgeMarks marks, int[] keys)
    {
        var halved = new List<(int Edge, int Low, int High)>();
        for (var cell = 0; cell < keys.Length; cell++)
        {
            for (var local = 0; keys[cell] != 0 && local < _localEdges.Length; local++)
            {
                var edge = _cellEdges[cell * _localEdges.Length + local];
                if (_midpoints[edge] == 0 && marks.IsMarked(cell, local))
                {
                    var (low, high) = (
                        _coarse.Cell(cell)[_localEdges[local][0]],
                        _coarse.Cell(cell)[_localEdges[local][1]]
                    );
                    _midpoints[edge] = ++_kept[low];
                    halved.Add((edge, low, high));
                }
            }
        }

        var between = new (int, int)[_kept.Length + halved.Count];
        for (int vertex = 0, next = 0; vertex < _kept.Length; vertex++)
        {
            between[next] = (vertex, vertex);
            (_kept[vertex], next) = (next, next + 1 + _kept[vertex]);
        }

        foreach (var (edge, low, high) in halved)
        {
            between[_midpoints[edge] += _kept[low]] = (low, high);
        }

        return between;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] PlaceVertices()
    {
        var (dimension, old) = (_coarse.Dimension, _coarse.Coordinates);
        var coordinates = Pages.Uninitialised<double>(_ends.Length * dimension);
        for (var vertex = 0; vertex < _ends.Length; vertex++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                coordinates[vertex * dimension + axis] =
                    0.5 * (old[_ends[vertex].Low * dimension + axis] + old[_ends[vertex].High * dimension + axis]);
            }
        }

        return coordinates;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] DivideCells(int[] keys)
    {
        var corners = _coarse.Corners;
        var cells = Pages.Uninitialised<int>(_firstChildren[^1] * corners);
        var points = new int[corners + _localEdges.Length];
        for (int cell = 0, filled = 0; cell < keys.Length; cell++)
        {
            for (var k = 0; k < corners; k++)
            {
                points[k] = _kept[_coarse.Cells[cell * corners + k]];
            }

            for (var local = 0; keys[cell] != 0 && local < _localEdges.Length; local++)
            {
                points[corners + local] = _midpoints[_cellEdges[cell * _localEdges.Length + local]];
            }

            foreach (var point in BisectionPatterns.Children(_coarse.Dimension, keys[cell]))
            {
                cells[filled++] = points[point];
            }

            for (var child = _firstChildren[cell]; keys[cell] != 0 && child < _firstChildren[cell + 1]; child++)
            {
                MeshData.Sort(cells.AsSpan(child * corners, corners));
            }
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Parents()
    {
        var parents = Pages.Uninitialised<int>(_firstChildren[^1]);
        for (int cell = 0, child = 0; child < parents.Length; cell++)
        {
            while (child < _firstChildren[cell + 1])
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
            count += _firstChildren[cell + 1] - _firstChildren[cell];
        }

        var (children, filled) = (Pages.Uninitialised<int>(count), 0);
        foreach (var cell in cells)
        {
            for (var child = _firstChildren[cell]; child < _firstChildren[cell + 1]; child++)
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
            var (cell, opposite) = (side / _coarse.Corners, _coarse.VertexOpposite(side));
            for (var child = _firstChildren[cell]; child < _firstChildren[cell + 1]; child++)
            {
                var (count, apex) = (0, 0);
                foreach (var vertex in _fine.Cell(child))
                {
                    (count, apex) =
                        _ends[vertex].Low == opposite || _ends[vertex].High == opposite
                            ? (count + 1, vertex)
                            : (count, apex);
                }

                if (count == 1)
                {
                    children.Add(_fine.SideOpposite(child, apex));
                }
            }
        }

        return Groups.Ascending([.. children]);
    }

    private int[] ChildSeam()
    {
        var seam = new List<int>();
        for (var pair = 0; pair < _coarse.Seam.Length; pair += 2)
        {
            var (a, b) = (_coarse.Seam[pair], _coarse.Seam[pair + 1]);
            var (shift, images) = (_coarse.SideCentroid(b) - _coarse.SideCentroid(a), ChildSides([b]));
            foreach (var side in ChildSides([a]))
            {
                seam.Add(side);
                seam.Add(images.MinBy(image => (_fine.SideCentroid(image) - _fine.SideCentroid(side) - shift).Length));
            }
        }

        return [.. seam];
    }

    private List<(int Vertex, Point Target)> CurvedMidpoints() =>
        [
            .. _mesh
                .Curvature.Midpoints.Where(edge => _midpoints[edge.Key] != 0)
                .Select(edge => (_midpoints[edge.Key], edge.Value)),
        ];
}
