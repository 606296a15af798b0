using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>A <see cref="Model"/> with Lagrange elements. Each subclass only chooses the cell and the degree.</summary>
internal abstract class Transport(Model model)
{
    public ScalarField Conductivity { get; } = model.Conductivity;

    public ScalarField Source { get; } = model.Source;

    public ScalarField Weight { get; } = model.Weight;

    public VectorField Flux { get; } = model.Flux ?? Vectors(model.Mesh.Dimension, _ => default);

    public double Drift { get; set; } = model.Drift;

    public double Decay { get; set; } = model.Decay;

    public (double X, double Y, double Z) Probe { get; set; } = (model.Probe.X, model.Probe.Y, model.Probe.Z);

    /// <summary>The model with elements of a random degree.</summary>
    public static Case Discretise(Random random, Model model) =>
        (model.Mesh.Dimension, model.Nonlinearity != 0, random.Next(6)) switch
        {
            (1, true, _) => new NonlinearInterval2(model).ToCase(),
            (_, true, < 3) => new NonlinearTriangle1(model).ToCase(),
            (_, true, _) => new NonlinearTriangle2(model).ToCase(),
            (1, _, < 4) => new Interval1(model).ToCase(),
            (1, _, _) => new Interval3(model).ToCase(),
            (2, _, < 3) => new Triangle1(model).ToCase(),
            (2, _, < 5) => new Triangle2(model).ToCase(),
            (2, _, _) => new Triangle3(model).ToCase(),
            (_, _, < 4) => new Tetrahedron1(model).ToCase(),
            _ => new Tetrahedron2(model).ToCase(),
        };

    public static VectorField Vectors(int dimension, Func<Point, Point> function) =>
        new(point =>
            function(point) is var value && dimension == 3 ? (value.X, value.Y, value.Z)
            : dimension == 2 ? (value.X, value.Y)
            : new VectorValue(value.X)
        );

    [Goal]
    protected Form PointValue(Scalar u) =>
        u
        * (
            Dimension == 1 ? Dirac(Probe.X)
            : Dimension == 2 ? Dirac(Probe.X, Probe.Y)
            : Dirac(Probe.X, Probe.Y, Probe.Z)
        );

    [Goal]
    protected Form Weighted(Scalar u) => Weight * u * dx;

    [Goal]
    protected Form Energy(Scalar u) => Dot(Grad(u), Grad(u)) * dx;

    protected Form Linear(Scalar u, Scalar v) =>
        (Conductivity * Dot(Grad(u), Grad(v)) + (Drift * Dx(u, 0) + Decay * u - Source) * v) * dx
        - Dot(Flux, Normal) * v * ds;

    protected Case ToCase(ScalarUnknown u, Goal weighted, Goal pointValue, Goal energy)
    {
        u.Fix(model.Fixed, model.BoundaryValue);
        var goal = model.Quantity switch
        {
            Quantity.Weighted => weighted,
            Quantity.PointValue => pointValue,
            Quantity.Energy => energy,
            _ => u.Reaction("left"),
        };
        return new Case((IProblem)this, model.Mesh, goal, model.Exact);
    }
}

internal abstract class NonlinearTransport(Model model) : Transport(model)
{
    public double Nonlinearity { get; set; } = model.Nonlinearity;

    [Goal]
    protected Form Squared(Scalar u) => Weight * u * u * dx;

    protected Form Nonlinear(Scalar u, Scalar v) =>
        Linear(u, v) + Nonlinearity * u * u * (Conductivity * Dot(Grad(u), Grad(v)) + u * v) * dx;
}

[Problem(Cell.Interval)]
internal sealed partial class Interval1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class Interval3(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class Triangle1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class Triangle2(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class Triangle3(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class Tetrahedron1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class Tetrahedron2(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class NonlinearInterval2(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Nonlinear(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class NonlinearTriangle1(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Nonlinear(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class NonlinearTriangle2(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Nonlinear(u, v);
}
