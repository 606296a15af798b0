using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>curl curl E + c E = f in Nédélec elements, with a weighted component of E as the goal.</summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class Maxwell
{
    public required double Decay { get; init; }

    public required VectorField Source { get; init; }

    public required ScalarField Weight { get; init; }

    /// <summary>E = (a(x) b(y), 0) on the unit square, so that curl curl E = (−a b″, a′ b′).</summary>
    public static Case Manufactured(Random random)
    {
        var field = Product.Smooth(random, dimension: 2);
        var weight = Product.Smooth(random, dimension: 2);
        var decay = random.OneOf(1, 20, -4);
        var mesh = FirstMeshes.UnitBox(random, dimension: 2);

        VectorValue SourceAt(Point point)
        {
            var a = field.Factors[0].Jet(point.X);
            var b = field.Factors[1].Jet(point.Y);
            return (a.Value * (decay * b.Value - b.Curvature), a.Slope * b.Slope);
        }

        var problem = new Maxwell
        {
            Decay = decay,
            Weight = new(weight.At),
            Source = new(SourceAt),
        };
        problem.E.Fix(Region.Boundary, point => (field.At(point), 0));
        return new Case(problem, mesh, problem.Goals.Weighted, field.Integral(weight));
    }

    [Residual]
    private Form F([Nedelec(1)] Vector e, Vector v) => (Rot(e) * Rot(v) + Dot(Decay * e - Source, v)) * dx;

    [Goal]
    private Form Weighted(Vector e) => Weight * e[0] * dx;
}
