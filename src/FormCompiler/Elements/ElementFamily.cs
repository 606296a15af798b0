namespace FormCompiler.Elements;

internal enum ElementFamily
{
    Lagrange,
    DiscontinuousLagrange,
    RaviartThomas,
    BrezziDouglasMarini,
    Nedelec,
    Real,
}
