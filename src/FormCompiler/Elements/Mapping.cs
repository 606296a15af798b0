namespace FormCompiler.Elements;

/// <summary>How a function û on the reference cell becomes a function u on a cell with the Jacobian J.</summary>
internal enum Mapping
{
    /// <summary>u = û.</summary>
    Identity,

    /// <summary>u = J û / det J, with det J of either sign. It keeps normal components.</summary>
    Contravariant,

    /// <summary>u = J⁻ᵀ û. It keeps tangential components.</summary>
    Covariant,
}
