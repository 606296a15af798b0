namespace FormCompiler;

/// <summary>A vector that may vary in space, as written in a form. An unknown has one component per axis.</summary>
public class Vector
{
    internal Vector() { }

    /// <summary>A component, counted from 0.</summary>
    public Scalar this[int index] => new();

    /// <summary>The sum.</summary>
    public static Vector operator +(Vector a, Vector b) => new();

    /// <summary>The difference.</summary>
    public static Vector operator -(Vector a, Vector b) => new();

    /// <summary>The same value.</summary>
    public static Vector operator +(Vector a) => a;

    /// <summary>The opposite.</summary>
    public static Vector operator -(Vector a) => new();

    /// <summary>A multiple.</summary>
    public static Vector operator *(Scalar a, Vector b) => new();

    /// <summary>A multiple.</summary>
    public static Vector operator *(Vector a, Scalar b) => new();

    /// <summary>The quotient by a scalar.</summary>
    public static Vector operator /(Vector a, Scalar b) => new();
}
