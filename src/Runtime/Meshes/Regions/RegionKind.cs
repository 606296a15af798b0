namespace FormCompiler.Meshes;

/// <summary>What a region is made of.</summary>
internal enum RegionKind
{
    Cells,
    Facets,

    /// <summary>Edges of tetrahedra.</summary>
    Curve,

    /// <summary>Vertices of triangles or tetrahedra.</summary>
    Vertices,

    /// <summary>One point anywhere in the mesh.</summary>
    Position,
}
