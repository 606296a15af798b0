namespace FormCompiler;

/// <summary>
/// A matrix that may vary in space, as written in a form. An unknown has one row and one column per axis.
/// </summary>
public class Tensor
{
    internal Tensor() { }

    /// <summary>The transpose.</summary>
    public Tensor T => this;

    /// <summary>A row, counted from 0.</summary>
    public Vector this[int row] => new();

    /// <summary>An entry, counted from 0.</summary>
    public Scalar this[int row, int column] => new();

    /// <summary>The sum.</summary>
    public static Tensor operator +(Tensor a, Tensor b) => new();

    /// <summary>The difference.</summary>
    public static Tensor operator -(Tensor a, Tensor b) => new();

    /// <summary>The same value.</summary>
    public static Tensor operator +(Tensor a) => a;

    /// <summary>The opposite.</summary>
    public static Tensor operator -(Tensor a) => new();

    /// <summary>A multiple.</summary>
    public static Tensor operator *(Scalar a, Tensor b) => new();

    /// <summary>A multiple.</summary>
    public static Tensor operator *(Tensor a, Scalar b) => new();

    /// <summary>The quotient by a scalar.</summary>
    public static Tensor operator /(Tensor a, Scalar b) => new();

    /// <summary>The matrix-vector product.</summary>
    public static Vector operator *(Tensor a, Vector b) => new();

    /// <summary>The matrix product.</summary>
    public static Tensor operator *(Tensor a, Tensor b) => new();
}
