using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes.Reading;

/// <summary>Refuses cells on which no equation can be solved.</summary>
internal static class CellChecks
{
    /// <summary>The least thickness of a cell, as a share of its diameter.</summary>
    private const double Flat = 1e-13;

    public static void Check(MeshData data, Topology topology, Func<int, string> describe)
    {
        bool[] positive = [];
        Action[] tasks = [() => positive = Orientations(data, describe), () => topology.Count(data.Dimension - 1)];
        Workers.All.For(tasks.Length, (task, _) => tasks[task]());
        CheckOverlaps(data, topology, positive, describe);
    }

    /// <summary>Whether each cell's determinant is positive. It must not be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool[] Orientations(MeshData data, Func<int, string> describe)
    {
        var positive = new bool[data.CellCount];
        for (var cell = 0; cell < positive.Length; cell++)
        {
            var geometry = data.Straight(cell);
            positive[cell] = geometry.Determinant > 0;
            if (
                !(geometry.Thickness > Flat * geometry.Diameter + PointArithmetic.Epsilon * geometry.Centroid.Magnitude)
            )
            {
                var measure = data.Dimension switch
                {
                    1 => "length",
                    2 => "area",
                    _ => "volume (four vertices make a tetrahedron, never a quadrilateral)",
                };
                throw new InvalidDataException(
                    $"{describe(cell)}, at {geometry.Centroid}, is degenerate: it has no {measure}. Remove it, or mesh that part again."
                );
            }
        }

        return positive;
    }

    /// <summary>Sorted vertices give a facet one orientation. The side that a cell is on follows from the cell's sign and the parity of the local facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CheckOverlaps(MeshData data, Topology topology, bool[] positive, Func<int, string> describe)
    {
        var (facets, corners) = (topology.CellEntities(data.Dimension - 1), data.Corners);
        var owners = new int[2 * topology.Count(data.Dimension - 1)];
        for (var cell = 0; cell < positive.Length; cell++)
        {
            for (var local = 0; local < corners; local++)
            {
                ref var owner = ref owners[
                    2 * facets[cell * corners + local] + ((local & 1) ^ (positive[cell] ? 1 : 0))
                ];
                owner =
                    owner == 0
                        ? cell + 1
                        : throw new InvalidDataException(
                            $"{describe(owner - 1)} and {describe(cell)} overlap: they lie on the same side of their common facet at {data.SideCentroid(cell * corners + local)}. Mesh that part again."
                        );
            }
        }
    }
}
