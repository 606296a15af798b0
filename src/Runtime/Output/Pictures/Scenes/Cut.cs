using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A plane across an axis, at which a solid is cut open. What lies below its position is kept.</summary>
internal sealed record Cut(int Axis, double Position)
{
    /// <summary>A plane leaves at most a quadrilateral, whether it cuts a tetrahedron or trims a triangle.</summary>
    public const int MostCorners = 4;

    /// <summary>A section displaces an earlier one only if it is this much larger, lest round-off decide.</summary>
    private const double ClearlyLarger = 1.05;

    /// <summary>The cut that keeps everything.</summary>
    public static Cut None { get; } = new(0, double.PositiveInfinity);

    /// <summary>
    /// The cut with the largest section through the middle of the mesh's box, trying z, y and x in turn. If those all
    /// miss the mesh, a cut through its first cell.
    /// </summary>
    public static Cut Through(Mesh mesh)
    {
        var best = new Cut(Axis: 2, mesh.MapOf(0).Centroid.Z);
        var largestArea = 0.0;
        for (var axis = 2; axis >= 0; axis--)
        {
            var cut = new Cut(axis, mesh.Bounds.Centre[axis]);
            var area = cut.SectionArea(mesh.Data);
            if (area > ClearlyLarger * largestArea)
            {
                best = cut;
                largestArea = area;
            }
        }

        return best;
    }

    /// <summary>The corners of a tetrahedron's section in order around it: none, three or four.</summary>
    public Span<Point> Section(MeshData data, int cell, Span<Point> buffer)
    {
        var vertices = data.Cell(cell);
        return Section(
            [data.Vertex(vertices[0]), data.Vertex(vertices[1]), data.Vertex(vertices[2]), data.Vertex(vertices[3])],
            buffer
        );
    }

    /// <inheritdoc cref="Section(MeshData, int, Span{Point})"/>
    public Span<Point> Section(scoped ReadOnlySpan<Point> tetrahedron, Span<Point> buffer)
    {
        var count = 0;
        foreach (var kept in tetrahedron)
        {
            if (!Keeps(kept))
            {
                continue;
            }

            foreach (var removed in tetrahedron)
            {
                if (!Keeps(removed))
                {
                    buffer[count++] = Crossing(kept, removed);
                }
            }
        }

        // With a, b kept and c, d removed, the corners were found on ac, ad, bc, bd. The way round is ac, ad, bd, bc.
        if (count == 4)
        {
            (buffer[2], buffer[3]) = (buffer[3], buffer[2]);
        }

        return buffer[..count];
    }

    /// <summary>The corners of what is kept of a triangle: none, three or four.</summary>
    public Span<Point> Remainder(scoped ReadOnlySpan<Point> triangle, Span<Point> buffer)
    {
        var count = 0;
        for (var k = 0; k < 3; k++)
        {
            var here = triangle[k];
            var next = triangle[(k + 1) % 3];
            if (Keeps(here))
            {
                buffer[count++] = here;
            }

            if (Keeps(here) != Keeps(next))
            {
                buffer[count++] = Crossing(here, next);
            }
        }

        return buffer[..count];
    }

    public bool Crosses(Bounds box) => Keeps(box.Low) && !Keeps(box.High);

    // A quadrilateral has half the cross product of its diagonals. A triangle is one whose last corner is its first.
    private double SectionArea(MeshData data)
    {
        Span<Point> buffer = stackalloc Point[MostCorners];
        var area = 0.0;
        for (var cell = 0; cell < data.CellCount; cell++)
        {
            var corners = Section(data, cell, buffer);
            if (!corners.IsEmpty)
            {
                var fourth = corners.Length == 4 ? corners[3] : corners[0];
                area += (corners[2] - corners[0]).Cross(fourth - corners[1]).Length / 2;
            }
        }

        return area;
    }

    private bool Keeps(Point point) => point[Axis] < Position;

    private Point Crossing(Point from, Point to) =>
        from + (Position - from[Axis]) / (to[Axis] - from[Axis]) * (to - from);
}
