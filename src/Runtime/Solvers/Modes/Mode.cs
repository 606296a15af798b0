namespace FormCompiler.Solvers;

/// <summary>An eigenvalue with its mode and adjoint mode. |b(u, u)| = 1 and b(u, z) = 1.</summary>
/// <param name="Eigenvalue">The eigenvalue, or its real part.</param>
/// <param name="U">The coefficients of the mode.</param>
/// <param name="Z">Those of the adjoint mode, which is ±u in a symmetric problem.</param>
internal sealed record Mode(double Eigenvalue, double[] U, double[] Z)
{
    /// <summary>
    /// The size of the imaginary part, where the eigenvalue is one of a complex pair. Otherwise zero.
    /// </summary>
    public double ImaginaryPart { get; init; }

    /// <summary>How far the round-off of the matrices may have moved the eigenvalue.</summary>
    public double RoundOff { get; init; }
}
