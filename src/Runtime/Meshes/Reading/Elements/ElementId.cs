namespace FormCompiler.Meshes.Reading;

/// <summary>An element of a <see cref="MeshSource"/>, by its list and its place there.</summary>
internal readonly record struct ElementId(int Dimension, int Index);
