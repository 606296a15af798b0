namespace FormCompiler;

/// <summary>A sum of integrals, each an integrand times a <see cref="Measure"/>.</summary>
public sealed class Form
{
    internal Form() { }

    /// <summary>The empty sum, as in <c>F == 0</c> or <c>Form sum = 0</c>. No other number is a form.</summary>
    public static implicit operator Form(double zero) => new();

    /// <summary>The sum.</summary>
    public static Form operator +(Form a, Form b) => new();

    /// <summary>The difference.</summary>
    public static Form operator -(Form a, Form b) => new();

    /// <summary>The same value.</summary>
    public static Form operator +(Form a) => a;

    /// <summary>The opposite.</summary>
    public static Form operator -(Form a) => new();

    /// <summary>Multiplies every integrand.</summary>
    public static Form operator *(Scalar a, Form b) => new();

    /// <summary>Multiplies every integrand.</summary>
    public static Form operator *(Form a, Scalar b) => new();

    /// <summary>Divides every integrand.</summary>
    public static Form operator /(Form a, Scalar b) => new();

    /// <summary>The equation a = b, as the residual a − b.</summary>
    public static Form operator ==(Form a, Form b) => new();

    /// <summary>Has no meaning: C# asks for it beside <c>==</c>.</summary>
    [Obsolete("An equation is written with ==.", error: true)]
    public static Form operator !=(Form a, Form b) => new();

    /// <summary>Whether the two are the same object.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <summary>The same for every form.</summary>
    public override int GetHashCode() => 0;
}
