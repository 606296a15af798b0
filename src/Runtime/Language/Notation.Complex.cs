namespace FormCompiler;

// The words of the form language for complex values.
public static partial class Notation
{
    /// <summary>The square root of −1, in a problem with <see cref="ProblemAttribute.IsComplex"/>.</summary>
    public static Scalar ImaginaryUnit => new();

    /// <summary>The real part, entry by entry.</summary>
    public static Scalar RealPart(Scalar a) => new();

    /// <inheritdoc cref="RealPart(Scalar)"/>
    public static Vector RealPart(Vector a) => new();

    /// <inheritdoc cref="RealPart(Scalar)"/>
    public static Tensor RealPart(Tensor a) => new();

    /// <summary>The imaginary part, entry by entry.</summary>
    public static Scalar ImaginaryPart(Scalar a) => new();

    /// <inheritdoc cref="ImaginaryPart(Scalar)"/>
    public static Vector ImaginaryPart(Vector a) => new();

    /// <inheritdoc cref="ImaginaryPart(Scalar)"/>
    public static Tensor ImaginaryPart(Tensor a) => new();

    /// <summary>The complex conjugate, entry by entry. Dot and Inner conjugate nothing by themselves.</summary>
    public static Scalar Conj(Scalar a) => new();

    /// <inheritdoc cref="Conj(Scalar)"/>
    public static Vector Conj(Vector a) => new();

    /// <inheritdoc cref="Conj(Scalar)"/>
    public static Tensor Conj(Tensor a) => new();
}
