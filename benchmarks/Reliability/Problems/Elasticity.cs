using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Linear elasticity with a shear modulus of 1, from compressible to nearly incompressible.</summary>
internal abstract class Elasticity(Random random, int dimension) : Waves(random, dimension)
{
    public double Lambda { get; } = random.LogBetween(0.5, dimension == 3 ? 10 : 300);

    public static Case Draw(Random random) =>
        random.Next(6) switch
        {
            0 or 1 => new PlaneElasticity1(random).ToCase(),
            2 or 3 => new PlaneElasticity2(random).ToCase(),
            4 => new ReducedElasticity(random).ToCase(),
            _ => new SpaceElasticity(random).ToCase(),
        };

    private bool AsksForStress { get; } = random.Chance(0.5);

    protected Vector Force => -Div(Stress(WaveVector));

    [Goal]
    protected Form Displacement(Vector u) => Weight * u[0] * dx;

    [Goal]
    protected Form Shear(Vector u) => Weight * Stress(u)[0, 1] * dx;

    protected Tensor Stress(Vector u) => 2 * Sym(Grad(u)) + Lambda * Div(u) * Identity;

    protected Form Balance(Vector u, Vector v) => (Inner(Stress(u), Grad(v)) - Dot(Force, v)) * dx;

    protected Case ToCase(VectorUnknown u, Goal displacement, Goal shear)
    {
        u.Fix(Region.Boundary, WaveField());
        return AsksForStress
            ? ToCase(
                shear,
                Factors(0).Slope(axis: 1).Integral(WeightFactors) + Factors(1).Slope(axis: 0).Integral(WeightFactors)
            )
            : ToCase(displacement, Factors(0).Integral(WeightFactors));
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PlaneElasticity1(Random random) : Elasticity(random, dimension: 2)
{
    public Case ToCase() => ToCase(U, Goals.Displacement, Goals.Shear);

    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) => Balance(u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class PlaneElasticity2(Random random) : Elasticity(random, dimension: 2)
{
    public Case ToCase() => ToCase(U, Goals.Displacement, Goals.Shear);

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) => Balance(u, v);
}

/// <summary>The change of volume is integrated at one point, against locking.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class ReducedElasticity(Random random) : Elasticity(random, dimension: 2)
{
    public Case ToCase() => ToCase(U, Goals.Displacement, Goals.Shear);

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        (2 * Inner(Sym(Grad(u)), Grad(v)) - Dot(Force, v)) * dx + Lambda * Div(u) * Div(v) * dx.Degree(1);
}

[Problem(Cell.Tetrahedron, AdaptDegree = true)]
internal sealed partial class SpaceElasticity(Random random) : Elasticity(random, dimension: 3)
{
    public Case ToCase() => ToCase(U, Goals.Displacement, Goals.Shear);

    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) => Balance(u, v);
}
