namespace FormCompiler.Meshes;

/// <summary>
/// A refined mesh and the parent of each of its cells, in ascending order. Vertices are numbered afresh.
/// Near a curved region, a cell may reach outside its parent.
/// </summary>
internal sealed record Refinement(Mesh Mesh, int[] Parents);
