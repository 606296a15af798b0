using FormCompiler.Meshes;

namespace FormCompiler.Sketches;

/// <summary>Finds the pairs of boxes in the plane that meet, by a sweep along the longer side of them all.</summary>
internal static class BoxPairs
{
    /// <summary>Each pair once, by the places in the list, the lower first.</summary>
    public static IEnumerable<(int First, int Second)> Of(Bounds[] boxes)
    {
        var whole = boxes.Aggregate(Bounds.Empty, (all, box) => all.With(box));
        var axis = whole.Size.X >= whole.Size.Y ? 0 : 1;
        int[] order = [.. Enumerable.Range(0, boxes.Length).OrderBy(box => boxes[box].Low[axis])];
        for (var place = 0; place < order.Length; place++)
        {
            var box = boxes[order[place]];
            for (var next = place + 1; next < order.Length && boxes[order[next]].Low[axis] <= box.High[axis]; next++)
            {
                if (box.MeetsInPlane(boxes[order[next]]))
                {
                    yield return (Math.Min(order[place], order[next]), Math.Max(order[place], order[next]));
                }
            }
        }
    }
}
