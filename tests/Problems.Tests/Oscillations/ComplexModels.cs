using static FormCompiler.Notation;
using Complex = System.Numerics.Complex;

namespace FormCompiler.OscillationTests;

/// <summary>Its solution is the source, and its outputs are functions of that.</summary>
[Problem(Cell.Interval, IsComplex = true)]
internal sealed partial class Calculator
{
    public ComplexField Source { get; set; } = null!;

    public int Choice { get; set; }

    [Residual]
    private Form F([Real] Scalar u, Scalar v) => (u - Source) * v * dx;

    [Output]
    private Vector Result(Scalar u)
    {
        var value = Choice switch
        {
            0 => Sqrt(u),
            1 => Exp(u),
            2 => Log(u),
            3 => Sin(u),
            4 => Cos(u),
            5 => Tan(u),
            6 => Sinh(u),
            7 => Cosh(u),
            8 => Tanh(u),
            9 => Asin(u),
            10 => Acos(u),
            11 => Atan(u),
            12 => Pow(u, new Complex(0.3, 2)),
            13 => Abs(u) / Conj(u),
            _ => Derivative(z => z * Sin(z), u) * Complex.ImaginaryOne,
        };
        return Vec(RealPart(value), ImaginaryPart(value));
    }
}

/// <summary>The skin effect in a slab, whose solution from a value of 1 at x = 0 is cosh k (1 − x) / cosh k.</summary>
[Problem(Cell.Interval, AdaptDegree = true, IsComplex = true)]
internal sealed partial class Slab
{
    public double Frequency { get; set; }

    public Complex Offset { get; set; }

    private Complex Admittance => Offset + new Complex(0, 2) * Frequency;

    [Energy]
    private Form Action([Lagrange(2)] Scalar u) => (Pow(Dx(u, 0), 2) + Admittance * u * u) / 2 * dx;
}

/// <summary>A medium whose index grows with the intensity. The wave exp 3ix solves it.</summary>
[Problem(Cell.Interval, AdaptDegree = true, IsComplex = true)]
internal sealed partial class Kerr
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) =>
        (Dx(u, 0) * Dx(Conj(v), 0) - (8 + Pow(Abs(u), 2)) * u * v) * dx == 3 * ImaginaryUnit * u * v * ds["right"];
}

/// <summary>Sound as a system of first order, with the pressure exp ikx.</summary>
[Problem(Cell.Triangle, AdaptDegree = true, IsComplex = true)]
internal sealed partial class Duct
{
    public const double Wavenumber = 12;

    [Residual]
    private Form F([RaviartThomas(2)] Vector u, [DiscontinuousLagrange(1)] Scalar p, Vector v, Scalar q)
    {
        var rate = ImaginaryUnit * Wavenumber;
        return (rate * Dot(u, v) + p * Div(v) + Div(u) * q - rate * p * q) * dx
            == (Dot(u, Normal) + (1 - Normal[0]) * Exp(rate * x)) * Dot(v, Normal) * ds;
    }
}

/// <summary>A real problem may read the parts of a complex number.</summary>
[Problem(Cell.Interval)]
internal sealed partial class RealReader
{
    public Complex Value { get; set; }

    private double Square => (Value * Value).Imaginary;

    [Residual]
    private Form F([Real] Scalar u, Scalar v) => (u - Value.Real - Value.Magnitude - Square) * v * dx;
}
