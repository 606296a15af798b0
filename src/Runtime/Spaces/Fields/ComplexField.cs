using System.Numerics;

namespace FormCompiler;

/// <summary>
/// A complex number at every point. As a property of a complex problem it is data that a form can use.
/// </summary>
public sealed class ComplexField : Scalar
{
    /// <summary>The field with these two parts, such as those of an earlier solution.</summary>
    public ComplexField(ScalarField real, ScalarField imaginary)
    {
        ArgumentNullException.ThrowIfNull(real);
        ArgumentNullException.ThrowIfNull(imaginary);
        Real = real;
        Imaginary = imaginary;
    }

    /// <summary>The field of a function, which several threads may call at once.</summary>
    public ComplexField(Func<Point, Complex> function)
        : this(new ScalarField(point => function(point).Real), new ScalarField(point => function(point).Imaginary)) =>
        ArgumentNullException.ThrowIfNull(function);

    /// <summary>A constant field.</summary>
    public ComplexField(Complex value)
        : this(new ScalarField(value.Real), new ScalarField(value.Imaginary)) { }

    /// <summary>The real part.</summary>
    public ScalarField Real { get; }

    /// <summary>The imaginary part.</summary>
    public ScalarField Imaginary { get; }

    /// <inheritdoc cref="ScalarField.At(Point)"/>
    public Complex At(Point point) => new(Real.At(point), Imaginary.At(point));

    /// <inheritdoc cref="ScalarField.At(Point)"/>
    public Complex At(double x, double y = 0, double z = 0) => At(new Point(x, y, z));
}
