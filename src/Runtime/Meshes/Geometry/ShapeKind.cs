namespace FormCompiler.Meshes;

internal enum ShapeKind
{
    Projection,
    Circle,
    Sphere,
    Cylinder,
}
