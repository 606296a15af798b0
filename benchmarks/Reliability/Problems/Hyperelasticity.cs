using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Rubber in plane strain, with strains of some tens of per cent.</summary>
internal abstract class Hyperelasticity(Random random) : Waves(random, dimension: 2)
{
    public double Amplitude { get; } = random.Between(0.01, 0.035);

    public double Lambda { get; } = random.LogBetween(1, 20);

    public static Case Draw(Random random) =>
        random.Chance(0.6) ? new NeoHooke(random).ToCase() : new Ogden(random).ToCase();

    [Goal]
    protected Form Displacement(Vector u) => Weight * u[0] * dx;

    protected Scalar OfVolume(Tensor f) => Lambda / 2 * Pow(Log(Det(f)), 2) - Log(Det(f));

    protected Form Balance(Func<Tensor, Scalar> energy, Vector u, Vector v)
    {
        var force = -Div(Derivative(energy, Identity + Amplitude * Grad(WaveVector)));
        return (Inner(Derivative(energy, Identity + Grad(u)), Grad(v)) - Dot(force, v)) * dx;
    }

    protected Case ToCase(VectorUnknown u, Goal displacement)
    {
        u.Fix(Region.Boundary, Amplitude * WaveField());
        return ToCase(displacement, Amplitude * Factors(0).Integral(WeightFactors));
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NeoHooke(Random random) : Hyperelasticity(random)
{
    public Case ToCase() => ToCase(U, Goals.Displacement);

    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) => Balance(f => Inner(f, f) / 2 + OfVolume(f), u, v);
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Ogden(Random random) : Hyperelasticity(random)
{
    public double Exponent { get; } = random.Between(1.3, 5);

    public Case ToCase() => ToCase(U, Goals.Displacement);

    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) =>
        Balance(f => Tr(TensorFunction(square => Pow(square, Exponent / 2), f.T * f)) / Exponent + OfVolume(f), u, v);
}
