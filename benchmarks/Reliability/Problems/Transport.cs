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

    /// <summary>The model with elements of a random degree. A nonlinear model is in 1D or 2D.</summary>
    public static Case Discretise(Random random, Model model)
    {
        // The lower degrees get more faces of the die.
        var die = random.Next(6);
        if (model.Nonlinearity != 0)
        {
            return model.Mesh.Dimension switch
            {
                1 => new NonlinearInterval2(model).ToCase(),
                _ when die < 3 => new NonlinearTriangle1(model).ToCase(),
                _ => new NonlinearTriangle2(model).ToCase(),
            };
        }

        return model.Mesh.Dimension switch
        {
            1 when die < 4 => new Interval1(model).ToCase(),
            1 => new Interval3(model).ToCase(),
            2 when die < 3 => new Triangle1(model).ToCase(),
            2 when die < 5 => new Triangle2(model).ToCase(),
            2 => new Triangle3(model).ToCase(),
            _ when die < 4 => new Tetrahedron1(model).ToCase(),
            _ => new Tetrahedron2(model).ToCase(),
        };
    }

    /// <summary>The field of a function's first components, as many as the dimension.</summary>
    public static VectorField Vectors(int dimension, Func<Point, Point> function) =>
        new(point =>
        {
            var value = function(point);
            return dimension switch
            {
                1 => new VectorValue(value.X),
                2 => (value.X, value.Y),
                _ => (value.X, value.Y, value.Z),
            };
        });

    [Goal]
    protected Form PointValue(Scalar u) =>
        Dimension switch
        {
            1 => u * Dirac(Probe.X),
            2 => u * Dirac(Probe.X, Probe.Y),
            _ => u * Dirac(Probe.X, Probe.Y, Probe.Z),
        };

    [Goal]
    protected Form Weighted(Scalar u) => Weight * u * dx;

    [Goal]
    protected Form Energy(Scalar u) => Dot(Grad(u), Grad(u)) * dx;

    protected Form Linear(Scalar u, Scalar v) =>
        (Conductivity * Dot(Grad(u), Grad(v)) + (Drift * Dx(u, 0) + Decay * u - Source) * v) * dx
        - Dot(Flux, Normal) * v * ds;

    /// <summary>Only a subclass has generated members, so it passes its unknown and its goals.</summary>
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

/// <summary>Adds the terms of a model whose nonlinearity is not zero.</summary>
internal abstract class NonlinearTransport(Model model) : Transport(model)
{
    public double Nonlinearity { get; set; } = model.Nonlinearity;

    [Goal]
    protected Form Squared(Scalar u) => Weight * u * u * dx;

    protected Form Nonlinear(Scalar u, Scalar v) =>
        Linear(u, v) + Nonlinearity * u * u * (Conductivity * Dot(Grad(u), Grad(v)) + u * v) * dx;
}

[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class Interval1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class Interval3(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Triangle1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Triangle2(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Triangle3(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class Tetrahedron1(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class Tetrahedron2(Model model) : Transport(model)
{
    public Case ToCase() => ToCase(U, Goals.Weighted, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Linear(u, v);
}

[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class NonlinearInterval2(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Nonlinear(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NonlinearTriangle1(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Nonlinear(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NonlinearTriangle2(Model model) : NonlinearTransport(model)
{
    public Case ToCase() => ToCase(U, Goals.Squared, Goals.PointValue, Goals.Energy);

    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Nonlinear(u, v);
}
