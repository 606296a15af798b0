using FormCompiler;

namespace Problems.Tests.Models;

internal static class RoundMeshes
{
    /// <summary>The unit disc or ball, with one cell in each quadrant or octant.</summary>
    public static Mesh Ball(int dimension) =>
        Diamond(dimension, (1, 1, 1))
            .WithCurvedBoundary(Region.Boundary, dimension == 2 ? Shape.Circle((0, 0), 1) : Shape.Sphere((0, 0, 0), 1));

    /// <summary>The polygon or polyhedron between the ends of the axes, with the regions "all" and "skin".</summary>
    public static Mesh Diamond(int dimension, Point sizes)
    {
        Point[] vertices =
        [
            (0, 0, 0),
            (sizes.X, 0, 0),
            (-sizes.X, 0, 0),
            (0, sizes.Y, 0),
            (0, -sizes.Y, 0),
            (0, 0, sizes.Z),
            (0, 0, -sizes.Z),
        ];
        var cells = new List<int[]>();
        for (var signs = 0; signs < 1 << dimension; signs++)
        {
            cells.Add([0, .. Enumerable.Range(0, dimension).Select(axis => 1 + 2 * axis + (signs >> axis & 1))]);
        }

        return Mesh.FromArrays(vertices, cells).WithCellRegion("all", _ => true).WithFacetRegion("skin", _ => true);
    }

    public static Point Polar(double radius, double quarterTurns, double z = 0) =>
        (radius * double.CosPi(quarterTurns / 2), radius * double.SinPi(quarterTurns / 2), z);
}
