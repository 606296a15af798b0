using FormCompiler;

namespace Problems.Tests.Models;

internal static class MappedMeshes
{
    /// <summary>
    /// A box with its vertices moved. It keeps the names of its sides, and has the cell region "all".
    /// </summary>
    public static Mesh Of(Mesh box, Func<Point, Point> map)
    {
        var data = box.Data with { Coordinates = [.. box.Coordinates] };
        for (var vertex = 0; vertex < box.VertexCount; vertex++)
        {
            data.SetVertex(vertex, map(box.Vertex(vertex)));
        }

        return new Mesh(data).WithCellRegion("all", _ => true);
    }

    /// <summary>A quarter of the ring between the radii 1 and 2. Its arcs are "left" (inner) and "right".</summary>
    public static Mesh QuarterRing(int across, int along, double grading = 1) =>
        Of(Mesh.UnitSquare(across, along), p => RoundMeshes.Polar(1 + Math.Pow(p.X, grading), p.Y))
            .WithCurvedBoundary("left", Shape.Circle((0, 0), 1))
            .WithCurvedBoundary("right", Shape.Circle((0, 0), 2));
}
