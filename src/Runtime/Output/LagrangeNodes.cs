namespace FormCompiler.Output;

/// <summary>The equispaced nodes of a simplex, in the order of VTK's Lagrange cells.</summary>
internal static class LagrangeNodes
{
    private static readonly int[][][] Edges =
    [
        [],
        [
            [0, 1],
        ],
        [
            [0, 1],
            [1, 2],
            [2, 0],
        ],
        [
            [0, 1],
            [1, 2],
            [2, 0],
            [0, 3],
            [1, 3],
            [2, 3],
        ],
    ];

    private static readonly int[][] Faces =
    [
        [0, 1, 3],
        [2, 3, 1],
        [0, 3, 2],
        [0, 2, 1],
    ];

    /// <summary>[node][vertex]: the barycentric coordinates times the degree. Vertices come first, then the insides of edges, faces and the cell.</summary>
    public static int[][] Of(int dimension, int degree)
    {
        var corners = dimension + 1;
        if (degree <= 0)
        {
            return degree == 0 ? [new int[corners]] : [];
        }

        int[] On(int[] vertices, int[] weights) =>
            [
                .. Enumerable
                    .Range(0, corners)
                    .Select(vertex => Array.IndexOf(vertices, vertex) is var k and >= 0 ? weights[k] : 0),
            ];
        return
        [
            .. Enumerable.Range(0, corners).Select(vertex => On([vertex], [degree])),
            .. Edges[dimension]
                .SelectMany(edge => Enumerable.Range(1, degree - 1).Select(step => On(edge, [degree - step, step]))),
            .. (dimension == 3 ? Faces : []).SelectMany(face => Inside(2, degree).Select(node => On(face, node))),
            .. dimension > 1 ? Inside(dimension, degree) : [],
        ];
    }

    /// <summary>The reference coordinates of nodes, as [node, axis].</summary>
    public static double[] Points(int[][] nodes, int degree) =>
        [.. nodes.SelectMany(node => node.Skip(1).Select(weight => weight / Math.Max(1.0, degree)))];

    private static int[][] Inside(int dimension, int degree) =>
        Array.ConvertAll(Of(dimension, degree - dimension - 1), node => Array.ConvertAll(node, weight => weight + 1));
}
