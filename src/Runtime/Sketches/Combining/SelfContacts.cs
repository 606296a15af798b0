using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>Finds where edges that should meet only at shared vertices cross or touch.</summary>
internal static class SelfContacts
{
    /// <summary>Such a place in a closed outline, or null if there is none.</summary>
    public static Point? OfLoop(Drawing loop)
    {
        if (Drawing.EndsAt(loop.Edges).FirstOrDefault(ends => ends.Count() > 2) is { } visitedTwice)
        {
            return visitedTwice.Key;
        }

        // One span of a spline may have a loop, and a flat part cannot.
        SketchEdge[] edges =
        [
            .. loop.Edges.SelectMany(edge =>
                edge.Curve is CubicCurve
                    ? edge.Parts.Select(part => edge.Between(part.From, part.To, part.Start, part.End))
                    : [edge]
            ),
        ];
        var tolerance = loop.Tolerance;
        return BoxPairs
            .Of(Array.ConvertAll(edges, edge => edge.Box.Widened(tolerance)))
            .Select(pair => Between(edges[pair.First], edges[pair.Second], tolerance))
            .FirstOrDefault(place => place is not null);
    }

    /// <summary>Such a place of two edges, or null if there is none.</summary>
    public static Point? Between(SketchEdge first, SketchEdge second, double tolerance)
    {
        Point[] shared = [.. new[] { first.Start, first.End }.Intersect([second.Start, second.End])];
        foreach (var contact in EdgeContacts.Of(first, second, tolerance))
        {
            if (!shared.Contains(contact.Place))
            {
                return contact.Place;
            }
        }

        return null;
    }
}
