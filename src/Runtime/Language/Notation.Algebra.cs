namespace FormCompiler;

// The words of the form language for vectors and tensors: constructors, products, norms and invariants.
public static partial class Notation
{
    /// <summary>The identity, with one row per axis.</summary>
    public static Tensor Identity => new();

    /// <summary>A vector with these components.</summary>
    public static Vector Vec(params Scalar[] components) => new();

    /// <summary>A tensor with these rows.</summary>
    public static Tensor Mat(params Vector[] rows) => new();

    /// <summary>The product a b.</summary>
    public static Scalar Dot(Scalar a, Scalar b) => new();

    /// <summary>Σᵢ aᵢ bᵢ.</summary>
    public static Scalar Dot(Vector a, Vector b) => new();

    /// <summary>Σⱼ aᵢⱼ bⱼ.</summary>
    public static Vector Dot(Tensor a, Vector b) => new();

    /// <summary>Σᵢ aᵢ bᵢⱼ.</summary>
    public static Vector Dot(Vector a, Tensor b) => new();

    /// <summary>Σₖ aᵢₖ bₖⱼ.</summary>
    public static Tensor Dot(Tensor a, Tensor b) => new();

    /// <summary>The product a b.</summary>
    public static Scalar Inner(Scalar a, Scalar b) => new();

    /// <summary>Σᵢ aᵢ bᵢ.</summary>
    public static Scalar Inner(Vector a, Vector b) => new();

    /// <summary>Σᵢⱼ aᵢⱼ bᵢⱼ.</summary>
    public static Scalar Inner(Tensor a, Tensor b) => new();

    /// <summary>The tensor aᵢ bⱼ.</summary>
    public static Tensor Outer(Vector a, Vector b) => new();

    /// <summary>
    /// a × b. For two vectors in the plane it has one component, the one out of the plane; such a vector can be crossed
    /// with a plane one again.
    /// </summary>
    public static Vector Cross(Vector a, Vector b) => new();

    /// <summary>A plane vector turned a quarter anticlockwise: (−a₁, a₀).</summary>
    public static Vector Perp(Vector a) => new();

    /// <summary>The Euclidean length.</summary>
    public static Scalar Norm(Vector a) => new();

    /// <summary>The Frobenius norm.</summary>
    public static Scalar Norm(Tensor a) => new();

    /// <summary>The symmetric part, (a + aᵀ) / 2.</summary>
    public static Tensor Sym(Tensor a) => new();

    /// <summary>The skew part, (a − aᵀ) / 2.</summary>
    public static Tensor Skew(Tensor a) => new();

    /// <summary>The trace-free part, a − (tr a / n) I for n rows.</summary>
    public static Tensor Dev(Tensor a) => new();

    /// <summary>The trace.</summary>
    public static Scalar Tr(Tensor a) => new();

    /// <summary>The determinant.</summary>
    public static Scalar Det(Tensor a) => new();

    /// <summary>The inverse.</summary>
    public static Tensor Inv(Tensor a) => new();

    /// <summary>The matrix of cofactors, det(a) a⁻ᵀ.</summary>
    public static Tensor Cofactor(Tensor a) => new();
}
