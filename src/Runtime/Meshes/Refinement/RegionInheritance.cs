using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>Carries the regions, the curves and the periodic seam of a coarse mesh over to its refinement.</summary>
/// <param name="coarse">The mesh that has them.</param>
/// <param name="fine">The bare vertices and cells of its refinement.</param>
/// <param name="childStarts">The children of coarse cell i are the fine cells from entry i up to entry i + 1.</param>
/// <param name="origins">The coarse vertices that each fine vertex lies between.</param>
internal sealed class RegionInheritance(MeshData coarse, MeshData fine, int[] childStarts, EdgeEnds[] origins)
{
    public MeshData FineWithRegions() =>
        VertexGroups.Refined(fine, coarse, origins).Inherit(coarse, ChildCells, ChildSides) with
        {
            Seam = ChildSeam(),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChildCells(int[] cells)
    {
        var count = 0;
        foreach (var cell in cells)
        {
            count += childStarts[cell + 1] - childStarts[cell];
        }

        var children = Pages.Uninitialised<int>(count);
        var filled = 0;
        foreach (var cell in cells)
        {
            for (var child = childStarts[cell]; child < childStarts[cell + 1]; child++)
            {
                children[filled] = child;
                filled++;
            }
        }

        return children;
    }

    /// <summary>
    /// A child has a side within its parent's if just one of its vertices is off that side. A fine vertex is off a side
    /// if it is the opposite vertex, or the midpoint of an edge that leads there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] ChildSides(int[] sides)
    {
        var childSides = new List<int>();
        foreach (var side in sides)
        {
            var cell = coarse.CellOf(side);
            var opposite = coarse.VertexOpposite(side);
            for (var child = childStarts[cell]; child < childStarts[cell + 1]; child++)
            {
                var verticesOffSide = 0;
                var apex = 0;
                foreach (var vertex in fine.Cell(child))
                {
                    if (origins[vertex].Contains(opposite))
                    {
                        verticesOffSide++;
                        apex = vertex;
                    }
                }

                if (verticesOffSide == 1)
                {
                    childSides.Add(fine.SideOpposite(child, apex));
                }
            }
        }

        return Groups.Ascending([.. childSides]);
    }

    /// <summary>
    /// Both sides of a pair were divided alike, so each child of one has a translate among the other's.
    /// </summary>
    private int[] ChildSeam()
    {
        var seam = new List<int>();
        foreach (var (side, image) in coarse.SeamPairs())
        {
            var shift = coarse.SideCentroid(image) - coarse.SideCentroid(side);
            var childImages = ChildSides([image]);
            foreach (var childSide in ChildSides([side]))
            {
                var centroid = fine.SideCentroid(childSide);
                var childImage = childImages.MinBy(other => (fine.SideCentroid(other) - centroid - shift).Length);
                seam.AddRange(childSide, childImage);
            }
        }

        return [.. seam];
    }
}
