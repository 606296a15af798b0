namespace FormCompiler.Meshes;

/// <summary>A new vertex on a straight edge, and the point of the shape where it belongs.</summary>
internal readonly record struct VertexMove(int Vertex, Point Target);
