namespace FormCompiler;

/// <summary>
/// Where an integrand is integrated: <see cref="Notation.dx"/>, <see cref="Notation.ds"/>, <see cref="Notation.dS"/> or
/// <see cref="Notation.Dirac"/>.
/// </summary>
public sealed class Measure
{
    internal Measure() { }

    /// <summary>The measure on the union of the regions with these names, which must be constants.</summary>
    public Measure this[params string[] regions] => this;

    /// <summary>The measure on the union of the regions with these tags, which must be constants.</summary>
    public Measure this[params int[] tags] => this;

    /// <summary>The integral of a scalar.</summary>
    public static Form operator *(Scalar integrand, Measure measure) => new();

    /// <summary>The integral of a scalar.</summary>
    public static Form operator *(Measure measure, Scalar integrand) => new();

    /// <summary>Integrates over each in turn, so a part that they share counts twice.</summary>
    public static Measure operator +(Measure a, Measure b) => new();

    /// <summary>The measure with a quadrature rule that is exact up to this polynomial degree, from 0 to 30.</summary>
    public Measure Degree(int degree) => this;
}
