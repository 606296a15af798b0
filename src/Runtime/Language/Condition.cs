namespace FormCompiler;

/// <summary>
/// A truth value that may vary in space, such as <c>x &lt; 0.5</c>. It can stand in <c>?:</c>, <c>if</c> and
/// <see cref="Notation.Conditional(Condition, Scalar, Scalar)"/>.
/// </summary>
public sealed class Condition
{
    internal Condition() { }

    /// <summary>A condition that is the same everywhere.</summary>
    public static implicit operator Condition(bool value) => new();

    /// <summary>Holds where both do.</summary>
    public static Condition operator &(Condition a, Condition b) => new();

    /// <summary>Holds where either does.</summary>
    public static Condition operator |(Condition a, Condition b) => new();

    /// <summary>Holds where the operand does not.</summary>
    public static Condition operator !(Condition a) => new();

    /// <summary>Lets a condition stand in <c>?:</c>, <c>if</c> and <c>||</c>.</summary>
    public static bool operator true(Condition a) => false;

    /// <summary>Lets a condition stand in <c>&amp;&amp;</c>.</summary>
    public static bool operator false(Condition a) => true;
}
