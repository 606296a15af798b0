namespace FormCompiler.Elements;

/// <summary>
/// The unit simplex: vertex 0 is the origin and vertex i + 1 is the i-th unit point.
/// Its edges, faces and facets are the ascending subsets of the vertices, in lexicographic order.
/// </summary>
internal static class ReferenceCell
{
    // [dimension][entity dimension][entity][vertex].
    // csharpier-ignore
    private static readonly int[][][][] Subsets =
    [
        [
            [[0]],
        ],
        [
            [[0], [1]],
            [[0, 1]],
        ],
        [
            [[0], [1], [2]],
            [[0, 1], [0, 2], [1, 2]],
            [[0, 1, 2]],
        ],
        [
            [[0], [1], [2], [3]],
            [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
            [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]],
            [[0, 1, 2, 3]],
        ],
    ];

    /// <summary>The vertices of each entity of the given dimension: [entity][vertex].</summary>
    public static int[][] Entities(int dimension, int entityDimension) => Subsets[dimension][entityDimension];

    public static int[] Vertices(int dimension) => Subsets[dimension][dimension][0];

    public static int[][] Facets(int dimension) => Subsets[dimension][dimension - 1];

    public static int VertexOpposite(int dimension, int facet) => dimension - facet;

    public static double Volume(int dimension) =>
        dimension switch
        {
            2 => 1.0 / 2,
            3 => 1.0 / 6,
            _ => 1,
        };

    /// <summary>
    /// A component of the outward normal −∇λ, where λ is the barycentric coordinate that vanishes on the facet.
    /// </summary>
    public static double Normal(int dimension, int facet, int axis)
    {
        var vertex = VertexOpposite(dimension, facet);
        return vertex == 0 ? 1 : -Coordinate(vertex, axis);
    }

    /// <summary>The vector from one vertex to another.</summary>
    public static double[] Tangent(int dimension, int from, int to)
    {
        var tangent = new double[dimension];
        for (var axis = 0; axis < dimension; axis++)
        {
            tangent[axis] = Coordinate(to, axis) - Coordinate(from, axis);
        }

        return tangent;
    }

    /// <summary>
    /// Takes points [point, axis] from the coordinates of the entity with the given vertices to those of the cell.
    /// </summary>
    public static double[] Embed(int dimension, int[] vertices, double[] points, int count)
    {
        var entityDimension = vertices.Length - 1;
        var embedded = new double[count * dimension];
        for (var point = 0; point < count; point++)
        {
            for (var corner = 0; corner < vertices.Length; corner++)
            {
                // The barycentric coordinate of vertex i + 1 is the coordinate along axis i. Vertex 0 has no axis.
                var axis = vertices[corner] - 1;
                if (axis >= 0)
                {
                    embedded[point * dimension + axis] = Barycentric(entityDimension, points, point, corner);
                }
            }
        }

        return embedded;
    }

    /// <summary>The barycentric coordinate that belongs to a vertex, at one of the points [point, axis].</summary>
    public static double Barycentric(int dimension, double[] points, int point, int vertex)
    {
        if (vertex > 0)
        {
            return points[point * dimension + vertex - 1];
        }

        var rest = 1.0;
        for (var axis = 0; axis < dimension; axis++)
        {
            rest -= points[point * dimension + axis];
        }

        return rest;
    }

    private static int Coordinate(int vertex, int axis) => vertex == axis + 1 ? 1 : 0;
}
