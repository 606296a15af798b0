namespace FormCompiler.Meshes;

/// <summary>Which edges of a marked cell a refinement halves.</summary>
internal enum Division
{
    AllEdges,
    LongestEdge,
}
