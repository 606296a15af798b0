using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>
/// Joins edges that continue each other, so that the vertices which combining left behind do not force small cells.
/// </summary>
internal static class EdgeJoining
{
    /// <summary>Lines are joined at the given vertices alone, since a user may want the others.</summary>
    public static SketchEdge[] Join(List<SketchEdge> edges, HashSet<Point> vertices, double tolerance)
    {
        if (vertices.Count == 0)
        {
            return [.. edges];
        }

        var placeOf = edges.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var joined = new Dictionary<SketchEdge, SketchEdge>();
        EdgeEnd Current(EdgeEnd end)
        {
            var edge = end.Edge;
            while (joined.TryGetValue(edge, out var whole))
            {
                edge = whole;
            }

            return new EdgeEnd(edge, IsStart: edge.Start == end.Vertex);
        }

        foreach (var ends in Drawing.EndsAt(edges))
        {
            if (
                ends.Select(Current).ToArray() is [var one, var other]
                && (vertices.Contains(ends.Key) || !one.Edge.IsStraight)
                && Whole(one, other, tolerance) is { } whole
            )
            {
                joined[one.Edge] = whole;
                joined[other.Edge] = whole;
                placeOf[whole] = Math.Min(placeOf[one.Edge], placeOf[other.Edge]);
            }
        }

        return WithoutSlivers(placeOf.Keys.Where(edge => !joined.ContainsKey(edge)).OrderBy(edge => placeOf[edge]));
    }

    /// <summary>A sliver that closes leaves two lines between the same vertices. They become one, or none.</summary>
    private static SketchEdge[] WithoutSlivers(IEnumerable<SketchEdge> edges)
    {
        var kept = new List<SketchEdge>();
        var placeOfLine = new Dictionary<(Point, Point), int>();
        foreach (var edge in edges)
        {
            var isAlong = placeOfLine.TryGetValue((edge.Start, edge.End), out var place);
            if (edge.IsStraight && (isAlong || placeOfLine.TryGetValue((edge.End, edge.Start), out place)))
            {
                var one = kept[place].Labels;
                var other = isAlong ? edge.Labels : edge.Labels.Swapped;
                var (left, right) = Cover.AreAlike(one.Right, other.Left) ? (one, other) : (other, one);
                kept[place] = kept[place].With(new(left.Left, right.Right, [.. one.Names.Union(other.Names)]));
                continue;
            }

            if (edge.IsStraight)
            {
                placeOfLine.Add((edge.Start, edge.End), kept.Count);
            }

            kept.Add(edge);
        }

        return [.. kept.Where(edge => edge.Labels.Separates)];
    }

    /// <summary>The one edge that two make which meet alone at a vertex, or null if they differ.</summary>
    private static SketchEdge? Whole(EdgeEnd one, EdgeEnd other, double tolerance)
    {
        if (one.Edge == other.Edge || !one.OutwardLabels.Swapped.IsLike(other.OutwardLabels))
        {
            return null;
        }

        if (one.Edge.IsStraight && other.Edge.IsStraight)
        {
            var line = SketchEdge.Line(one.FarVertex, other.FarVertex, other.OutwardLabels);
            return line.Parts.Single().DistanceFromChord(one.Vertex) <= tolerance ? line : null;
        }

        if (one.IsStart == other.IsStart || !one.Edge.Curve.Numbers.SequenceEqual(other.Edge.Curve.Numbers))
        {
            return null;
        }

        // On an ellipse, the later edge's parameters may be some periods away.
        var earlier = one.IsStart ? other.Edge : one.Edge;
        var later = one.IsStart ? one.Edge : other.Edge;
        var shift = EllipseCurve.Period * Math.Round((earlier.To - later.From) / EllipseCurve.Period);
        return earlier.Between(earlier.From, later.To + shift, earlier.Start, later.End);
    }
}
