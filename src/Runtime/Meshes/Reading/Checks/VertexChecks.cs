using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Refuses vertices that do not lie in the space of their cells, and notes those that coincide.</summary>
internal static class VertexChecks
{
    /// <summary>Keeps products of several lengths, such as the square of a volume, from overflowing.</summary>
    private const double LargestCoordinate = 1e50;

    /// <summary>The spread along an unused axis that is put down to round-off, as a share of the mesh's size.</summary>
    private const double NoisePerSize = 1e-9;

    /// <summary>A mesh that is far from the origin may also spread by a few roundings of its coordinates.</summary>
    private const double NoisePerMagnitude = 8 * PointArithmetic.Epsilon;

    /// <summary>
    /// Makes x and y the axes of a mesh in the xz- or the yz-plane, and x that of a mesh along y or z.
    /// </summary>
    public static void TurnIntoFirstAxes(MeshSource source, int dimension)
    {
        if (dimension == MeshSource.Axes)
        {
            return;
        }

        // A file of regions may have no cells.
        var cells = source.Elements[dimension].Nodes;
        var bounds = Bounds.Around(
            (cells.Count > 0 ? cells : Enumerable.Range(0, source.NodeCount)).Select(source.Node)
        );
        int[] spanned = [.. Enumerable.Range(0, MeshSource.Axes).Where(axis => bounds.Size[axis] > NoiseIn(bounds))];
        if (spanned.Length != dimension || spanned[^1] < dimension)
        {
            return;
        }

        int[] others = [.. Enumerable.Range(0, MeshSource.Axes).Except(spanned)];
        for (var node = 0; node < source.NodeCount; node++)
        {
            var position = source.Node(node);
            foreach (var (axis, old) in spanned.Concat(others).Index())
            {
                source.Nodes[MeshSource.Axes * node + axis] = position[old] - (axis < dimension ? 0 : bounds.Low[old]);
            }
        }

        var place = string.Join(" and ", others.Select(axis => Invariant($"{"xyz"[axis]} = {bounds.Low[axis]:G6}")));
        var names = string.Join(" and ", spanned.Select(axis => "xyz"[axis]));
        source.Notes.Add($"The mesh lies at {place}, so its {names} became {(dimension == 1 ? "x" : "x and y")}.");
    }

    /// <summary>Requires finite coordinates that are constant along each axis beyond the dimension.</summary>
    public static void CheckCoordinates(MeshSource source, int[] vertexOfNode, int dimension)
    {
        var bounds = BoundsOfUsedNodes(source, vertexOfNode);
        var noise = NoiseIn(bounds);
        for (var axis = dimension; axis < MeshSource.Axes; axis++)
        {
            var name = "xyz"[axis];
            if (bounds.Size[axis] > noise)
            {
                throw NotFlat(
                    dimension,
                    Invariant($"{name} runs from {bounds.Low[axis]:G6} to {bounds.High[axis]:G6}")
                );
            }

            if (Math.Abs(bounds.Low[axis]) > noise)
            {
                source.Notes.Add(Invariant($"All vertices have {name} = {bounds.Low[axis]}, which was dropped."));
            }
        }
    }

    /// <summary>Vertices that lie on others are right at a crack, and a mistake anywhere else.</summary>
    public static void NoteCoincident(MeshSource source, MeshData data)
    {
        var positions = new HashSet<Point>(data.VertexCount);
        var repeated = new List<int>();
        for (var vertex = 0; vertex < data.VertexCount; vertex++)
        {
            if (!positions.Add(data.Vertex(vertex)))
            {
                repeated.Add(vertex);
            }
        }

        if (repeated.Count > 0)
        {
            source.Notes.Add(
                Invariant($"{repeated.Count} vertices lie on others, the first at {data.Vertex(repeated[0])}, ")
                    + "so the cells there are not joined. Unless that is a crack, merge them (in Gmsh, with Coherence)."
            );
        }
    }

    private static double NoiseIn(Bounds bounds) =>
        NoisePerSize * bounds.Size.Length + NoisePerMagnitude * bounds.Magnitude;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Bounds BoundsOfUsedNodes(MeshSource source, int[] vertexOfNode)
    {
        var bounds = Bounds.Empty;
        for (var node = 0; node < vertexOfNode.Length; node++)
        {
            if (vertexOfNode[node] < 0)
            {
                continue;
            }

            var position = source.Node(node);
            var isInRange = position.Magnitude < LargestCoordinate;
            if (!isInRange)
            {
                throw new InvalidDataException(
                    $"a vertex is at {position}. Every coordinate must be a finite number below 1e50."
                );
            }

            bounds = bounds.With(position);
        }

        return bounds;
    }

    private static InvalidDataException NotFlat(int dimension, string range)
    {
        if (dimension == 2)
        {
            return new(
                $"its triangles form a surface in 3D ({range}). Put a plane mesh in a coordinate plane. "
                    + "For a solid, mesh the volume (gmsh -3) and put it in a Physical Volume."
            );
        }

        return new(
            $"its lines form a curve in space ({range}). Put a 1D mesh along an axis. "
                + "For an area, mesh the surface (gmsh -2) and put it in a Physical Surface."
        );
    }
}
