using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>A clamped Kirchhoff plate, in continuous elements with a penalty on the jumps of the slope.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class KirchhoffPlate(Random random) : Waves(random, dimension: 2)
{
    public Case ToCase(bool asksForPoint)
    {
        W.Fix(Region.Boundary, Factors(0).At);
        return asksForPoint
            ? ToCase(Goals.AtProbe, Factors(0).At(Probe))
            : ToCase(Goals.Weighted, Factors(0).Integral(WeightFactors));
    }

    private static Scalar Moment(Scalar w) => Dot(Normal, Grad(Grad(w)) * Normal);

    [Residual]
    private Form F([Lagrange(2)] Scalar w, Scalar v)
    {
        var penalty = 2 * Pow(DegreeOf(w) + 1, 2) * FacetArea;
        var load = Div(Grad(Div(Grad(Wave(0)))));
        var slope = Dot(Grad(w - Wave(0)), Normal);
        var inCells = Inner(Grad(Grad(w)), Grad(Grad(v))) - load * v;
        var betweenCells =
            penalty * Avg(1 / CellVolume) * Jump(Grad(w), Normal) * Jump(Grad(v), Normal)
            - Avg(Moment(w)) * Jump(Grad(v), Normal)
            - Jump(Grad(w), Normal) * Avg(Moment(v));
        var onBoundary = (penalty / CellVolume * slope - Moment(w)) * Dot(Grad(v), Normal) - slope * Moment(v);
        return inCells * dx + betweenCells * dS + onBoundary * ds;
    }

    [Goal]
    private Form Weighted(Scalar w) => Weight * w * dx;

    [Goal]
    private Form AtProbe(Scalar w) => w * Dirac(ProbeAt.X, ProbeAt.Y);
}

/// <summary>A Reissner-Mindlin plate in plain elements, which lock on coarse meshes when it is thin.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class MindlinPlate(Random random) : Waves(random, dimension: 2)
{
    public double Thickness { get; } = random.LogBetween(0.005, 0.2);

    public Case ToCase()
    {
        var deflection = Factors(2);
        var slope = Transport.Vectors(2, point => deflection.Jet(point).Gradient);
        W.Fix(Region.Boundary, deflection.At);
        Turn.Fix(Region.Boundary, slope - Thickness * Thickness * WaveField());
        return ToCase(Goals.Weighted, deflection.Integral(WeightFactors));
    }

    [Residual]
    private Form F([Lagrange(2)] Scalar w, [Lagrange(2)] Vector turn, Scalar v, Vector twist)
    {
        var exactTurn = Grad(Wave(2)) - Thickness * Thickness * WaveVector;
        var shear = (Grad(w) - turn) / (Thickness * Thickness);
        var couple = -Div(Sym(Grad(exactTurn))) - WaveVector;
        return (
                Inner(Sym(Grad(turn)), Grad(twist))
                + Dot(shear, Grad(v) - twist)
                + Div(WaveVector) * v
                - Dot(couple, twist)
            ) * dx;
    }

    [Goal]
    private Form Weighted(Scalar w) => Weight * w * dx;
}
