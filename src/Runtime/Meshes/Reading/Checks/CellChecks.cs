using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes.Reading;

/// <summary>Refuses cells on which no equation can be solved: degenerate ones, and neighbours that overlap.</summary>
internal static class CellChecks
{
    /// <summary>A cell that is thinner than this share of its diameter is flat but for round-off.</summary>
    private const double LeastThickness = 1e-13;

    /// <summary>Checks all cells. A message names a cell as <paramref name="describe"/> does.</summary>
    public static void Check(MeshData data, Topology topology, Func<int, string> describe)
    {
        // The topology numbers its facets when it is first asked for them, which another thread can do meanwhile.
        var isPositive = new bool[data.CellCount];
        Action[] tasks = [() => FindOrientations(data, isPositive, describe), () => topology.Count(data.Dimension - 1)];
        Workers.All.For(tasks.Length, (task, _) => tasks[task]());
        CheckOverlaps(data, topology, isPositive, describe);
    }

    /// <summary>Finds the sign of each cell's determinant, and refuses a cell that is too thin to have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FindOrientations(MeshData data, bool[] isPositive, Func<int, string> describe)
    {
        for (var cell = 0; cell < isPositive.Length; cell++)
        {
            var geometry = data.Straight(cell);
            var roundOff = LeastThickness * geometry.Diameter + PointArithmetic.Epsilon * geometry.Centroid.Magnitude;
            var isThickEnough = geometry.Thickness > roundOff;
            if (!isThickEnough)
            {
                throw new InvalidDataException(
                    $"{describe(cell)}, at {geometry.Centroid}, is degenerate: "
                        + $"it has no {MeasureName(data.Dimension)}. Remove it, or mesh that part again."
                );
            }

            isPositive[cell] = geometry.Determinant > 0;
        }
    }

    /// <summary>
    /// A facet has room for one cell in each of its half-spaces. Sorted vertices give it one orientation, so a cell's
    /// half-space follows from the cell's sign and the parity of the local facet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CheckOverlaps(MeshData data, Topology topology, bool[] isPositive, Func<int, string> describe)
    {
        var facetOfSide = topology.CellEntities(data.Dimension - 1);
        var corners = data.Corners;

        // [facet, half-space]: the number of the cell that is there plus 1, or 0 for none.
        var occupants = new int[2 * topology.Count(data.Dimension - 1)];
        for (var cell = 0; cell < isPositive.Length; cell++)
        {
            for (var local = 0; local < corners; local++)
            {
                var side = cell * corners + local;
                var halfSpace = (local & 1) ^ (isPositive[cell] ? 1 : 0);
                ref var occupant = ref occupants[2 * facetOfSide[side] + halfSpace];
                if (occupant != 0)
                {
                    throw new InvalidDataException(
                        $"{describe(occupant - 1)} and {describe(cell)} overlap: they lie on the same side of their "
                            + $"common facet at {data.SideCentroid(side)}. Mesh that part again."
                    );
                }

                occupant = cell + 1;
            }
        }
    }

    private static string MeasureName(int dimension) =>
        dimension switch
        {
            1 => "length",
            2 => "area",
            _ => "volume (four vertices make a tetrahedron, never a quadrilateral)",
        };
}
