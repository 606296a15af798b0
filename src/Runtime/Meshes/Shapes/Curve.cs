namespace FormCompiler.Meshes;

/// <summary>
/// A shape, which in three dimensions is a surface, and the sides that approximate it in ascending order.
/// </summary>
internal sealed record Curve(Shape Shape, int[] Sides);
