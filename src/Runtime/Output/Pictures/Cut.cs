using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A plane across an axis. What lies below its position is kept.</summary>
internal sealed record Cut(int Axis, double Position)
{
    /// <summary>Keeps everything.</summary>
    public static Cut None { get; } = new(0, double.PositiveInfinity);

    /// <summary>The largest section through the middle of the mesh's box. If those all miss the mesh, one through its first cell.</summary>
    public static Cut Through(Mesh mesh)
    {
        var (best, largest) = (new Cut(2, mesh.MapOf(0).Centroid.Z), 0.0);
        Span<Point> polygon = stackalloc Point[4];
        for (var axis = 2; axis >= 0; axis--)
        {
            var (cut, area) = (new Cut(axis, mesh.Bounds.Centre[axis]), 0.0);
            for (var cell = 0; cell < mesh.CellCount; cell++)
            {
                var count = cut.Section(mesh.Data, cell, polygon);
                area +=
                    count == 0 ? 0 : (polygon[2] - polygon[0]).Cross(polygon[count == 4 ? 3 : 0] - polygon[1]).Length;
            }

            (best, largest) = area > 1.05 * largest ? (cut, area) : (best, largest);
        }

        return best;
    }

    public static Point Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>Writes the corners of a tetrahedron's section in order around it, and returns their number: 0, 3 or 4.</summary>
    public int Section(MeshData data, int cell, Span<Point> polygon)
    {
        var count = 0;
        foreach (var kept in data.Cell(cell))
        {
            foreach (var removed in Keeps(data.Vertex(kept)) ? data.Cell(cell) : [])
            {
                if (!Keeps(data.Vertex(removed)))
                {
                    polygon[count++] = Crossing(data.Vertex(kept), data.Vertex(removed));
                }
            }
        }

        polygon[Math.Min(2, count)..count].Reverse();
        return count;
    }

    /// <summary>Writes the corners of what is kept of a side, and returns their number: 0, 3 or 4.</summary>
    public int Remainder(MeshData data, int side, Span<Point> polygon)
    {
        var count = 0;
        for (var k = 0; k < 3; k++)
        {
            var (here, next) = (data.Vertex(data.SideVertex(side, k)), data.Vertex(data.SideVertex(side, (k + 1) % 3)));
            if (Keeps(here))
            {
                polygon[count++] = here;
            }

            if (Keeps(here) != Keeps(next))
            {
                polygon[count++] = Crossing(here, next);
            }
        }

        return count;
    }

    private bool Keeps(Point point) => point[Axis] < Position;

    private Point Crossing(Point from, Point to) =>
        from + (Position - from[Axis]) / (to[Axis] - from[Axis]) * (to - from);
}
