using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Stationary flow in Taylor-Hood elements, with a weighted velocity or pressure as the goal.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NavierStokes
{
    public required double Viscosity { get; init; }

    public required ScalarField Weight { get; init; }

    /// <summary>
    /// Kovasznay's flow on the unit square: u = (1 − e^(λx) cos 2πy, λ/2π e^(λx) sin 2πy) and p = −e^(2λx)/2 + c,
    /// with λ = Re/2 − √(Re²/4 + 4π²). The flow is enclosed, so c gives the pressure zero mean.
    /// </summary>
    public static Case Kovasznay(Random random)
    {
        var reynolds = random.LogBetween(5, 60);
        var weight = Product.Smooth(random, dimension: 2);
        var mesh = Mesh.UnitSquare(random.Next(2, 7), random.Next(3, 7));

        var lambda = reynolds / 2 - Math.Sqrt(reynolds * reynolds / 4 + Math.Tau * Math.Tau);
        var one = new Product(Profile.One, Profile.One);
        var wake = new Product(Profile.Of(t => Math.Exp(lambda * t)), Profile.Wave(Math.Tau, Math.PI / 2));
        var pressure = new Product(Profile.Of(t => -Math.Exp(2 * lambda * t) / 2), Profile.One);

        var problem = new NavierStokes { Viscosity = 1 / reynolds, Weight = new(weight.At) };
        problem.U.Fix(Region.Boundary, point =>
            (1 - wake.At(point), lambda / Math.Tau * Math.Exp(lambda * point.X) * Math.Sin(Math.Tau * point.Y))
        );
        if (random.Chance(0.5))
        {
            return new Case(problem, mesh, problem.Goals.Velocity, one.Integral(weight) - wake.Integral(weight));
        }

        var weightedPressure = pressure.Integral(weight) - pressure.Integral(one) * one.Integral(weight);
        return new Case(problem, mesh, problem.Goals.Pressure, weightedPressure);
    }

    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (Viscosity * Inner(Grad(u), Grad(v)) + Dot(Grad(u) * u, v) - p * Div(v) - Div(u) * q) * dx;

    [Goal]
    private Form Velocity(Vector u) => Weight * u[0] * dx;

    [Goal]
    private Form Pressure(Scalar p) => Weight * p * dx;
}
