using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// The vertices of a refined mesh: the coarse ones, and the midpoints of the marked edges. Each midpoint is numbered
/// right after the lower end of its edge, so that neighbours stay close in memory.
/// </summary>
internal sealed class FineVertices
{
    /// <summary>In <see cref="OnEdge"/>, an edge that is not halved. No midpoint can be the first vertex.</summary>
    public const int NoMidpoint = 0;

    /// <summary>
    /// The edges [cell, local edge] are numbered without periodicity: each end of a seam has its vertices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FineVertices(Mesh coarse, int[] cellEdges, EdgeMarks marks, int[] patternKeys)
    {
        var data = coarse.Data;
        var localEdges = ReferenceCell.Entities(data.Dimension, 1);

        // At first each midpoint is counted from the lower end of its edge: 1, 2, and so on.
        var onEdge = new int[coarse.Topology.Unjoined.Count(1)];
        var midpointCounts = new int[data.VertexCount];
        var halved = new List<(int Edge, EdgeEnds Ends)>();
        for (var cell = 0; cell < patternKeys.Length; cell++)
        {
            if (patternKeys[cell] == BisectionPatterns.Undivided)
            {
                continue;
            }

            for (var local = 0; local < localEdges.Length; local++)
            {
                var edge = cellEdges[cell * localEdges.Length + local];
                if (onEdge[edge] == NoMidpoint && marks.IsMarked(cell, local))
                {
                    var ends = EdgeEnds.Of(data.Cell(cell), localEdges[local]);
                    midpointCounts[ends.Low]++;
                    onEdge[edge] = midpointCounts[ends.Low];
                    halved.Add((edge, ends));
                }
            }
        }

        var atVertex = Pages.Uninitialised<int>(data.VertexCount);
        var origins = new EdgeEnds[atVertex.Length + halved.Count];
        var next = 0;
        for (var vertex = 0; vertex < atVertex.Length; vertex++)
        {
            atVertex[vertex] = next;
            origins[next] = new EdgeEnds(vertex, vertex);
            next += 1 + midpointCounts[vertex];
        }

        foreach (var (edge, ends) in halved)
        {
            onEdge[edge] += atVertex[ends.Low];
            origins[onEdge[edge]] = ends;
        }

        AtVertex = atVertex;
        OnEdge = onEdge;
        Origins = origins;
    }

    /// <summary>The fine vertex at each coarse vertex.</summary>
    public int[] AtVertex { get; }

    /// <summary>The fine vertex on each coarse edge, or <see cref="NoMidpoint"/>.</summary>
    public int[] OnEdge { get; }

    /// <summary>
    /// For each fine vertex, the two coarse ones that it lies between. They are equal for one that was there before.
    /// </summary>
    public EdgeEnds[] Origins { get; }

    /// <summary>[fine vertex, axis], with every midpoint on its straight edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Coordinates(MeshData coarse)
    {
        var dimension = coarse.Dimension;
        var old = coarse.Coordinates;
        var coordinates = Pages.Uninitialised<double>(Origins.Length * dimension);
        for (var vertex = 0; vertex < Origins.Length; vertex++)
        {
            var low = Origins[vertex].Low * dimension;
            var high = Origins[vertex].High * dimension;
            for (var axis = 0; axis < dimension; axis++)
            {
                coordinates[vertex * dimension + axis] = 0.5 * (old[low + axis] + old[high + axis]);
            }
        }

        return coordinates;
    }
}
