namespace FormCompiler.Elements;

/// <summary>The kinds of finite element. <see cref="ElementDefinition"/> defines each.</summary>
internal enum ElementFamily
{
    Lagrange,
    DiscontinuousLagrange,
    RaviartThomas,
    BrezziDouglasMarini,
    Nedelec,

    /// <summary>One value for the whole domain. On a cell it is the constant function.</summary>
    Real,
}
