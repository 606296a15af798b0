namespace FormCompiler.Contract;

/// <summary>
/// How far the elements' degrees can be raised at run time. Kernels carry their quadrature up to there.
/// </summary>
internal static class DegreeLimits
{
    public static int Highest(int dimension) => dimension == 3 ? 8 : 10;
}
