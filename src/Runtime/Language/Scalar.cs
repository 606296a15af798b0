namespace FormCompiler;

/// <summary>A number that may vary in space, as written in a form.</summary>
/// <remarks>
/// The generator reads forms at build time. At run time the notation's values hold nothing and its operations do
/// nothing.
/// </remarks>
public class Scalar
{
    internal Scalar() { }

    /// <summary>A number that is the same everywhere.</summary>
    public static implicit operator Scalar(double value) => new();

    /// <summary>The same for a complex number, in a problem with <see cref="ProblemAttribute.IsComplex"/>.</summary>
    public static implicit operator Scalar(System.Numerics.Complex value) => new();

    /// <summary>The sum.</summary>
    public static Scalar operator +(Scalar a, Scalar b) => new();

    /// <summary>The difference.</summary>
    public static Scalar operator -(Scalar a, Scalar b) => new();

    /// <summary>The same value.</summary>
    public static Scalar operator +(Scalar a) => a;

    /// <summary>The opposite.</summary>
    public static Scalar operator -(Scalar a) => new();

    /// <summary>The product.</summary>
    public static Scalar operator *(Scalar a, Scalar b) => new();

    /// <summary>The quotient.</summary>
    public static Scalar operator /(Scalar a, Scalar b) => new();

    /// <summary>Holds where the first is less than the second.</summary>
    public static Condition operator <(Scalar a, Scalar b) => new();

    /// <summary>Holds where the first is greater than the second.</summary>
    public static Condition operator >(Scalar a, Scalar b) => new();

    /// <summary>Holds where the first is at most the second.</summary>
    public static Condition operator <=(Scalar a, Scalar b) => new();

    /// <summary>Holds where the first is at least the second.</summary>
    public static Condition operator >=(Scalar a, Scalar b) => new();
}
