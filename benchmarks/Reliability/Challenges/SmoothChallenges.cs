using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>A mode of the square is driven within a few per cent of its frequency, or much closer.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class NearResonance
{
    public required int Waves { get; init; }

    public required double Shift { get; init; }

    private Scalar Mode => Sin(Waves * Math.PI * x) * Sin(Math.PI * y);

    public static Case Draw(Random random)
    {
        var waves = random.Next(1, 4);
        var eigenvalue = Math.PI * Math.PI * (waves * waves + 1);
        var detuning = eigenvalue * random.OneOf(-1, 1) * random.LogBetween(1e-3, 5e-2);
        var problem = new NearResonance { Waves = waves, Shift = eigenvalue - detuning };
        problem.U.Fix(Region.Boundary, 0);
        return new Case(
            problem,
            Mesh.UnitSquare(random.Next(4, 10), random.Next(4, 10)),
            problem.Goals.Amplitude,
            0.25 / detuning
        );
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) - (Shift * u + Mode) * v) * dx;

    [Goal]
    private Form Amplitude(Scalar u) => Mode * u * dx;
}

/// <summary>
/// The load has a whole number of periods in each cell of the first few meshes, and the goal is the energy.
/// </summary>
[Problem(Cell.Interval, AdaptDegree = true)]
internal sealed partial class AliasedLoad
{
    public required double Frequency { get; init; }

    public required double Ripple { get; init; }

    // u = x (1 − x) / 2 + a sin ωx / ω, whose two parts have orthogonal slopes.
    public static Case Draw(Random random)
    {
        var cells = random.OneOf(2, 4, 8);
        var problem = new AliasedLoad
        {
            Frequency = Math.Tau * (cells << random.Next(2, 7)),
            Ripple = random.LogBetween(0.03, 0.5),
        };
        problem.U.Fix(Region.Boundary, 0);
        return new Case(
            problem,
            Mesh.UnitInterval(cells),
            problem.Goals.Energy,
            1.0 / 12 + problem.Ripple * problem.Ripple / 2
        );
    }

    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) =>
        (Dx(u, 0) * Dx(v, 0) - (1 + Ripple * Frequency * Sin(Frequency * x)) * v) * dx;

    [Goal]
    private Form Energy(Scalar u) => Dx(u, 0) * Dx(u, 0) * dx;
}

/// <summary>A cantilever under an end moment, in a few long linear cells. The tip deflects by 1.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class LockingBeam
{
    public required double Length { get; init; }

    public static Case Draw(Random random)
    {
        var problem = new LockingBeam { Length = random.LogBetween(10, 300) };
        problem.U.Fix("left", (0, 0));
        return new Case(
            problem,
            Mesh.Rectangle((0, -0.5), (problem.Length, 0.5), random.Next(2, 12), random.Next(1, 3)),
            problem.Goals.Tip,
            1
        );
    }

    [Residual]
    private Form F([Lagrange(1)] Vector u, Vector v) =>
        Inner(Sym(Grad(u)), Grad(v)) * dx + 2 / (Length * Length) * y * v[0] * ds["right"];

    [Goal]
    private Form Tip(Vector u) => u[1] * ds["right"];
}
