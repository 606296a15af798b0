namespace FormCompiler;

// The words of the form language for elementary functions and for choices between values.
public static partial class Notation
{
    /// <summary>a to the power b.</summary>
    public static Scalar Pow(Scalar a, Scalar b) => new();

    /// <summary>The square root.</summary>
    public static Scalar Sqrt(Scalar a) => new();

    /// <summary>The exponential.</summary>
    public static Scalar Exp(Scalar a) => new();

    /// <summary>The natural logarithm.</summary>
    public static Scalar Log(Scalar a) => new();

    /// <summary>The sine.</summary>
    public static Scalar Sin(Scalar a) => new();

    /// <summary>The cosine.</summary>
    public static Scalar Cos(Scalar a) => new();

    /// <summary>The tangent.</summary>
    public static Scalar Tan(Scalar a) => new();

    /// <summary>The inverse sine.</summary>
    public static Scalar Asin(Scalar a) => new();

    /// <summary>The inverse cosine.</summary>
    public static Scalar Acos(Scalar a) => new();

    /// <summary>The inverse tangent.</summary>
    public static Scalar Atan(Scalar a) => new();

    /// <summary>The hyperbolic sine.</summary>
    public static Scalar Sinh(Scalar a) => new();

    /// <summary>The hyperbolic cosine.</summary>
    public static Scalar Cosh(Scalar a) => new();

    /// <summary>The hyperbolic tangent.</summary>
    public static Scalar Tanh(Scalar a) => new();

    /// <summary>The error function.</summary>
    public static Scalar Erf(Scalar a) => new();

    /// <summary>The absolute value.</summary>
    public static Scalar Abs(Scalar a) => new();

    /// <summary>−1, 0 or 1.</summary>
    public static Scalar Sign(Scalar a) => new();

    /// <summary>The largest whole number that is not greater.</summary>
    public static Scalar Floor(Scalar a) => new();

    /// <summary>The angle of the point (x, y), from −π to π.</summary>
    public static Scalar Atan2(Scalar y, Scalar x) => new();

    /// <summary>
    /// The value of a table that is read at each solve. It is differentiated like any other function.
    /// </summary>
    public static Scalar Lookup(LookupTable table, Scalar at) => new();

    /// <summary>
    /// A function of a tensor's symmetric part: the tensor with the same principal axes, and f of each principal value.
    /// Its first two derivatives are right also where those values meet. Its trace is the sum of f over them.
    /// </summary>
    public static Tensor TensorFunction(Func<Scalar, Scalar> function, Tensor of) => new();

    /// <summary>
    /// The eigenvalues of a tensor's symmetric part, from the largest down. Each has a kink where it meets another, so
    /// write an energy with <see cref="TensorFunction"/>.
    /// </summary>
    public static Vector PrincipalValues(Tensor a) => new();

    /// <summary>The smaller of the two.</summary>
    public static Scalar Min(Scalar a, Scalar b) => new();

    /// <summary>The larger of the two.</summary>
    public static Scalar Max(Scalar a, Scalar b) => new();

    /// <summary>The first value where the condition holds, and the second elsewhere.</summary>
    public static Scalar Conditional(Condition condition, Scalar whenTrue, Scalar whenFalse) => new();

    /// <summary>The first value where the condition holds, and the second elsewhere.</summary>
    public static Vector Conditional(Condition condition, Vector whenTrue, Vector whenFalse) => new();

    /// <summary>The first value where the condition holds, and the second elsewhere.</summary>
    public static Tensor Conditional(Condition condition, Tensor whenTrue, Tensor whenFalse) => new();
}
