namespace FormCompiler.Meshes;

/// <summary>Divides a box into equal boxes, and each of those into one simplex for every order of the axes (Kuhn's triangulation).</summary>
internal static class BoxGrid
{
    private static readonly string[] SideNames = ["left", "right", "bottom", "top", "back", "front"];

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

    public static MeshData Build(Point corner, Point opposite, int[] divisions)
    {
        var (dimension, box) = (divisions.Length, Bounds.Empty.With(corner).With(opposite));
        Check(corner, opposite, divisions);
        var (orders, strides) = (AxisOrders[dimension - 1], new int[dimension + 1]);
        strides[0] = 1;
        for (var axis = 0; axis < dimension; axis++)
        {
            strides[axis + 1] = strides[axis] * (divisions[axis] + 1);
        }

        var coordinates = new double[strides[dimension] * dimension];
        var cells = new int[divisions.Aggregate(orders.Length * (dimension + 1), (product, count) => product * count)];
        var sides = Array.ConvertAll(SideNames[..(2 * dimension)], _ => new List<int>());
        var (steps, filled) = (new int[dimension], 0);
        for (var vertex = 0; vertex < strides[dimension]; vertex++)
        {
            var startsBox = true;
            for (var axis = 0; axis < dimension; axis++)
            {
                var step = steps[axis] = vertex / strides[axis] % (divisions[axis] + 1);
                coordinates[vertex * dimension + axis] =
                    step == divisions[axis] ? box.High[axis] : box.Low[axis] + box.Size[axis] * step / divisions[axis];
                startsBox &= step < divisions[axis];
            }

            foreach (var order in startsBox ? orders : [])
            {
                AddCell(vertex, order);
            }
        }

        return new(dimension, coordinates, cells)
        {
            FacetGroups = [.. sides.Select((members, side) => new Group(side + 1, SideNames[side], [.. members]))],
        };

        // A cell walks from its box's lowest corner to the highest. Its first facet lacks the last step, and its last facet the first.
        void AddCell(int start, int[] order)
        {
            if (steps[order[^1]] == 0)
            {
                sides[2 * order[^1]].Add(filled);
            }

            if (steps[order[0]] == divisions[order[0]] - 1)
            {
                sides[2 * order[0] + 1].Add(filled + dimension);
            }

            cells[filled++] = start;
            foreach (var axis in order)
            {
                cells[filled++] = start += strides[axis];
            }
        }
    }

    private static void Check(Point corner, Point opposite, int[] divisions)
    {
        double cells = AxisOrders[divisions.Length - 1].Length;
        for (var axis = 0; axis < divisions.Length; axis++)
        {
            var (a, b, count) = (corner[axis], opposite[axis], divisions[axis]);
            if (count < 1)
            {
                throw new ArgumentException(
                    FormattableString.Invariant(
                        $"The number of cells along {"xyz"[axis]} must be at least 1, but it is {count}."
                    )
                );
            }

            if (
                !double.IsFinite(b - a)
                || Math.Abs(b - a) / count <= 4 * PointArithmetic.Epsilon * Math.Max(Math.Abs(a), Math.Abs(b))
            )
            {
                throw new ArgumentException(
                    FormattableString.Invariant(
                        $"There is no room for {count} cells from {"xyz"[axis]} = {a} to {b}. Give finite corners that differ in every coordinate."
                    )
                );
            }

            cells *= count;
        }

        if (cells > MeshData.MostCells)
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The mesh would have {cells:N0} cells, and the limit is {MeshData.MostCells:N0}. Use fewer."
                )
            );
        }
    }
}
