using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>
/// Fibres at an angle conduct far better than the rest. The solution is constant along them, which coarse cells cannot
/// be.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Anisotropy(Random random)
{
    public double Contrast { get; } = random.LogBetween(10, 1e4);

    public double Angle { get; } = random.Between(0.1, 1.4);

    public double Frequency { get; } = random.Between(2, 6);

    private Scalar Exact => Sin(Frequency * (Cos(Angle) * y - Sin(Angle) * x));

    public Case ToCase(Mesh mesh)
    {
        var alongX = Frequency * Math.Sin(Angle);
        var alongY = Frequency * Math.Cos(Angle);
        var moment = Profile.Integral(t => t * (Math.Cos(alongX * t) - Math.Cos(alongY - alongX * t)) / alongY);
        return new Case(this, mesh, Goals.Moment, moment);
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v)
    {
        var fibre = Vec(Cos(Angle), Sin(Angle));
        var conduction = Dot(Grad(u), Grad(v)) + Contrast * Dot(fibre, Grad(u)) * Dot(fibre, Grad(v));
        return (conduction + (u - (1 + Frequency * Frequency) * Exact) * v) * dx - Dot(Grad(Exact), Normal) * v * ds;
    }

    [Goal]
    private Form Moment(Scalar u) => x * u * dx;
}
