using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// The picture of a mesh with its regions in colour, and a legend. Cell regions are pale and facet regions strong.
/// Where regions overlap, the smaller is on top.
/// </summary>
internal static class RegionPicture
{
    private const double EdgeOpacity = 0.6;
    private const int LongestLegend = 20;

    // The shares of white in the colours of cell regions, and of facet regions on the surface of a solid.
    private const double CellPaleness = 0.8;
    private const double SurfacePaleness = 0.35;

    // The thickness of the facets of a plane mesh, and of a legend's swatch for a region that is shown as an area.
    private const double LineThickness = 3;
    private const double AreaThickness = 12;

    /// <summary>In 1D this is the plain picture of the mesh.</summary>
    public static Figure Of(Scene scene, string title)
    {
        var data = scene.Mesh.Data;
        var subtitle = Invariant($"{scene.CellCountText}, {data.VertexCount:N0} vertices");
        if (data.Dimension == 1)
        {
            return MeshPicture.Of(scene, title, subtitle);
        }

        var isPlane = data.Dimension == 2;
        var cellRegions = Coloured(data.CellGroups, CellPaleness);
        var facetRegions = Coloured(data.FacetGroups, isPlane ? 0 : SurfacePaleness);
        var cellColours = ColoursOfMembers(cellRegions, data.CellCount);
        var sideColours = ColoursOfMembers(facetRegions, data.Cells.Length);

        int ColourOf(in Piece piece, Point point)
        {
            var sideColour = piece.Side is { } side ? sideColours[side] : null;
            return sideColour ?? cellColours[piece.Cell] ?? Colours.PlainCell;
        }

        var painter = ViewPainter.ForMesh(ColourOf, EdgeOpacity);
        var figure = scene.Draw(title, subtitle, painter);
        if (isPlane)
        {
            DrawFacetsAsLines(figure, scene, sideColours);
        }
        else
        {
            FaceNumbers.DrawOn(figure, scene, painter);
        }

        var cellEntries = cellRegions.Select(region => region.InLegend(AreaThickness));
        var facetEntries = facetRegions.Select(region => region.InLegend(isPlane ? LineThickness : AreaThickness));
        Legend.DrawOn(figure, Abridged([.. cellEntries, .. facetEntries]));
        return figure;
    }

    private static ColouredRegion[] Coloured(Group[] groups, double paleness)
    {
        int ColourOf(int index) => Colours.Mix(Colours.Category(index), Colours.Paper, paleness);

        return [.. groups.Select((group, index) => new ColouredRegion(group, ColourOf(index)))];
    }

    /// <summary>The colour of each cell or side, which is null if it is in no region.</summary>
    private static int?[] ColoursOfMembers(ColouredRegion[] regions, int count)
    {
        var colours = new int?[count];
        foreach (var region in regions.OrderByDescending(region => region.Group.Members.Length))
        {
            foreach (var member in region.Group.Members)
            {
                colours[member] = region.Colour;
            }
        }

        return colours;
    }

    private static void DrawFacetsAsLines(Figure figure, Scene scene, int?[] sideColours)
    {
        var data = scene.Mesh.Data;
        var imageCorner = figure.Marks.OfType<Image>().Single().Corner;
        var camera = scene.Views[0].Camera;
        var parts = new FlatParts(scene.Mesh, camera.Scale);
        Point NearestPixel(Point position)
        {
            var onScreen = camera.ToScreen(position);
            return imageCorner + new Point(Math.Round(onScreen.X), Math.Round(onScreen.Y)) / Figure.Density;
        }

        // Facets that fall on the same pixels are drawn once, so that the file does not grow with the mesh.
        var drawn = new HashSet<(Point From, Point To, int Colour)>();
        for (var side = 0; side < sideColours.Length; side++)
        {
            if (sideColours[side] is not { } colour)
            {
                continue;
            }

            var segments = parts.IsNeeded(data.CellOf(side))
                ? parts.OfSide(side)
                : [Array.ConvertAll(data.SideVertices(side), data.Vertex)];
            foreach (var ends in segments)
            {
                var from = NearestPixel(ends[0]);
                var to = NearestPixel(ends[1]);
                if (drawn.Add((from, to, colour)))
                {
                    figure.Add(new Line([from, to], colour, LineThickness));
                }
            }
        }
    }

    private static LegendEntry[] Abridged(LegendEntry[] entries)
    {
        if (entries.Length <= LongestLegend)
        {
            return entries;
        }

        var rest = new LegendEntry(
            Invariant($"and {entries.Length - LongestLegend} more"),
            Colours.Paper,
            Thickness: 0
        );
        return [.. entries[..LongestLegend], rest];
    }

    private sealed record ColouredRegion(Group Group, int Colour)
    {
        public LegendEntry InLegend(double thickness) =>
            new(Group.Name ?? Invariant($"tag {Group.Tag}"), Colour, thickness);
    }
}
