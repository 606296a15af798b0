namespace FormCompiler;

// The words of the form language for the two sides of an interior facet: restrictions, averages and jumps.
public static partial class Notation
{
    /// <summary>a⁺, the value on one side of an interior facet. Which side that is, is arbitrary.</summary>
    public static Scalar Plus(Scalar a) => new();

    /// <summary>a⁺, the value on one side of an interior facet. Which side that is, is arbitrary.</summary>
    public static Vector Plus(Vector a) => new();

    /// <summary>a⁺, the value on one side of an interior facet. Which side that is, is arbitrary.</summary>
    public static Tensor Plus(Tensor a) => new();

    /// <summary>a⁻, the value on the other side of an interior facet.</summary>
    public static Scalar Minus(Scalar a) => new();

    /// <summary>a⁻, the value on the other side of an interior facet.</summary>
    public static Vector Minus(Vector a) => new();

    /// <summary>a⁻, the value on the other side of an interior facet.</summary>
    public static Tensor Minus(Tensor a) => new();

    /// <summary>(a⁺ + a⁻) / 2 on an interior facet.</summary>
    public static Scalar Avg(Scalar a) => new();

    /// <summary>(a⁺ + a⁻) / 2 on an interior facet.</summary>
    public static Vector Avg(Vector a) => new();

    /// <summary>(a⁺ + a⁻) / 2 on an interior facet.</summary>
    public static Tensor Avg(Tensor a) => new();

    /// <summary>a⁺ − a⁻ on an interior facet.</summary>
    public static Scalar Jump(Scalar a) => new();

    /// <summary>a⁺ − a⁻ on an interior facet.</summary>
    public static Vector Jump(Vector a) => new();

    /// <summary>a⁺ − a⁻ on an interior facet.</summary>
    public static Tensor Jump(Tensor a) => new();

    /// <summary>a⁺ n⁺ + a⁻ n⁻ on an interior facet.</summary>
    public static Vector Jump(Scalar a, Vector n) => new();

    /// <summary>a⁺ · n⁺ + a⁻ · n⁻ on an interior facet.</summary>
    public static Scalar Jump(Vector a, Vector n) => new();

    /// <summary>a⁺ n⁺ + a⁻ n⁻ on an interior facet.</summary>
    public static Vector Jump(Tensor a, Vector n) => new();
}
