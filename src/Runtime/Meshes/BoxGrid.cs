namespace FormCompiler.Meshes;

/// <summary>
/// Divides a box into equal boxes, and each of those into one simplex for every order of the axes (Kuhn's
/// triangulation). Vertices are numbered along x first, then y, then z.
/// </summary>
internal sealed class BoxGrid
{
    private const string AxisNames = "xyz";

    /// <summary>
    /// In cells narrower than this share of their coordinates, round-off could make vertices coincide.
    /// </summary>
    private const double LeastWidth = 4 * PointArithmetic.Epsilon;

    /// <summary>The lower and the upper wall along each axis. Their tags count from 1.</summary>
    private static readonly string[] WallNames = ["left", "right", "bottom", "top", "back", "front"];

    /// <summary>[dimension − 1][permutation][step].</summary>
    private static readonly int[][][] AxisOrders =
    [
        [
            [0],
        ],
        [
            [0, 1],
            [1, 0],
        ],
        [
            [0, 1, 2],
            [0, 2, 1],
            [1, 0, 2],
            [1, 2, 0],
            [2, 0, 1],
            [2, 1, 0],
        ],
    ];

    private readonly int _dimension;
    private readonly int[] _divisions;

    /// <summary>How far apart the numbers of neighbouring vertices are along each axis, and then their count.</summary>
    private readonly int[] _strides;

    private readonly int[] _cells;
    private readonly List<int>[] _wallSides;
    private int _cellCount;

    private BoxGrid(int[] divisions)
    {
        _dimension = divisions.Length;
        _divisions = divisions;
        _strides = new int[_dimension + 1];
        _strides[0] = 1;
        for (var axis = 0; axis < _dimension; axis++)
        {
            _strides[axis + 1] = _strides[axis] * (divisions[axis] + 1);
        }

        _cells = new int[(int)CountCells(divisions) * (_dimension + 1)];
        _wallSides = Array.ConvertAll(WallNames[..(2 * _dimension)], _ => new List<int>());
    }

    public static MeshData Build(Point corner, Point opposite, int[] divisions)
    {
        for (var axis = 0; axis < divisions.Length; axis++)
        {
            CheckAxis(AxisNames[axis], corner[axis], opposite[axis], divisions[axis]);
        }

        var cellCount = CountCells(divisions);
        if (cellCount > MeshData.MostCells)
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The mesh would have {cellCount:N0} cells, and the limit is {MeshData.MostCells:N0}. Use fewer."
                )
            );
        }

        return new BoxGrid(divisions).Fill(Bounds.Empty.With(corner).With(opposite));
    }

    /// <summary>A double, because the count that a user asks for may overflow any integer.</summary>
    private static double CountCells(int[] divisions)
    {
        double count = AxisOrders[divisions.Length - 1].Length;
        foreach (var division in divisions)
        {
            count *= division;
        }

        return count;
    }

    private static void CheckAxis(char axis, double from, double to, int count)
    {
        if (count < 1)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"The number of cells along {axis} must be at least 1, but it is {count}.")
            );
        }

        var width = Math.Abs(to - from) / count;
        if (!double.IsFinite(width) || width <= LeastWidth * Math.Max(Math.Abs(from), Math.Abs(to)))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"There is no room for {count} cells from {axis} = {from} to {to}. ")
                    + "Give finite corners that differ in every coordinate."
            );
        }
    }

    private MeshData Fill(Bounds box)
    {
        var vertexCount = _strides[_dimension];
        var coordinates = new double[vertexCount * _dimension];
        var indices = new int[_dimension];
        var axisOrders = AxisOrders[_dimension - 1];
        for (var vertex = 0; vertex < vertexCount; vertex++)
        {
            var isOnUpperWall = false;
            for (var axis = 0; axis < _dimension; axis++)
            {
                indices[axis] = vertex / _strides[axis] % (_divisions[axis] + 1);
                var isLast = indices[axis] == _divisions[axis];
                isOnUpperWall |= isLast;

                // Low + Size may miss High by round-off, and a user's predicate may ask for High exactly.
                coordinates[vertex * _dimension + axis] = isLast
                    ? box.High[axis]
                    : box.Low[axis] + box.Size[axis] * indices[axis] / _divisions[axis];
            }

            if (!isOnUpperWall)
            {
                foreach (var axisOrder in axisOrders)
                {
                    AddCell(vertex, indices, axisOrder);
                }
            }
        }

        var walls = _wallSides.Select((sides, wall) => new Group(wall + 1, WallNames[wall], [.. sides]));
        return new MeshData(_dimension, coordinates, _cells) { FacetGroups = [.. walls] };
    }

    /// <summary>
    /// Adds the simplex that walks from a small box's lowest vertex, which has the given indices in the grid, to its
    /// highest, one axis at a time.
    /// </summary>
    private void AddCell(int lowestVertex, int[] indices, int[] axisOrder)
    {
        var start = _cellCount * (_dimension + 1);
        _cellCount++;
        _cells[start] = lowestVertex;
        for (var step = 0; step < _dimension; step++)
        {
            _cells[start + step + 1] = _cells[start + step] + _strides[axisOrder[step]];
        }

        // The first facet lacks the last vertex, so it lies in the box's lower face across the last axis.
        var lastAxis = axisOrder[^1];
        if (indices[lastAxis] == 0)
        {
            _wallSides[2 * lastAxis].Add(start);
        }

        // The last facet lacks the first vertex, so it lies in the box's upper face across the first axis.
        var firstAxis = axisOrder[0];
        if (indices[firstAxis] == _divisions[firstAxis] - 1)
        {
            _wallSides[2 * firstAxis + 1].Add(start + _dimension);
        }
    }
}
