using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>The picture of a mesh: the edges of its cells, or in 1D their lengths as a curve.</summary>
internal static class MeshPicture
{
    private const double EdgeOpacity = 0.8;

    /// <summary>How far a detail reaches to each side of the smallest cell, in diameters of that cell.</summary>
    private const double DetailReach = 40;

    /// <summary>A detail is worth showing only if it magnifies at least this much.</summary>
    private const double LeastMagnification = 4;

    /// <summary>In 1D the range of the lengths takes the place of the subtitle.</summary>
    public static Figure Of(Scene scene, string title, string subtitle)
    {
        var mesh = scene.Mesh;
        if (mesh.Dimension == 1)
        {
            double[] lengths = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => mesh.MapOf(cell).Volume)];
            return FieldPicture.OfCells(scene, lengths, $"{title}: cell length");
        }

        return scene.Draw(title, subtitle, ViewPainter.ForMesh((in _, _) => Colours.PlainCell, EdgeOpacity));
    }

    /// <summary>A closer look at the smallest cell of a strongly graded plane mesh, and null for any other.</summary>
    public static Figure? DetailOf(Mesh mesh)
    {
        if (mesh.Dimension != 2)
        {
            return null;
        }

        var smallest = mesh.MapOf(Enumerable.Range(0, mesh.CellCount).MinBy(cell => mesh.MapOf(cell).Volume));
        var reach = DetailReach * smallest.Diameter;
        var meshSize = Math.Max(mesh.Bounds.Size.X, mesh.Bounds.Size.Y);
        if (LeastMagnification * 2 * reach > meshSize)
        {
            return null;
        }

        var toCorner = new Point(reach, reach);
        var window = new Bounds(smallest.Centroid - toCorner, smallest.Centroid + toCorner);
        var subtitle = $"Around its smallest cell, which is {ShortNumber.Format(smallest.Diameter, digits: 2)} across";
        return Of(Scene.OfPlane(mesh, window), "Detail of the last mesh", subtitle);
    }
}
