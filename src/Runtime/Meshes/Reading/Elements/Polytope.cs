namespace FormCompiler.Meshes.Reading;

/// <summary>An element that is not a simplex, with its nodes in the <see cref="ElementType.ReadOrder"/>.</summary>
internal sealed record Polytope(ElementType Type, int[] Nodes)
{
    public int[] Corners => Nodes[..Type.Kind.CornerCount];

    public bool IsQuadratic => Nodes.Length > Type.Kind.CornerCount;

    /// <summary>Each node besides the corners, with the corner nodes of which it is the centre.</summary>
    public IEnumerable<(int Node, int[] Around)> CentreNodes()
    {
        for (var place = Type.Kind.CornerCount; place < Nodes.Length; place++)
        {
            var corners = Type.Centres![Type.ReadOrder[place]];
            yield return (Nodes[place], Array.ConvertAll(corners, corner => Nodes[corner]));
        }
    }
}
