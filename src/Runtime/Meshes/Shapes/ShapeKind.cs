namespace FormCompiler.Meshes;

/// <summary>Which method of <see cref="Shape"/> made a shape. Saved solutions hold these names.</summary>
internal enum ShapeKind
{
    Projection,
    Circle,
    Sphere,
    Cylinder,
    Ellipse,
    Ellipsoid,
    Cone,
    Torus,

    /// <summary>A sketch's curve, in the plane or moved along z.</summary>
    Extruded,

    /// <summary>A sketch's curve, turned about the y-axis.</summary>
    Revolved,
}
