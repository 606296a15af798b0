namespace FormCompiler.Reliability;

/// <summary>The kinds of problem in the benchmark. A seed picks one in turn, and then its parameters, its first mesh and its elements.</summary>
internal static class Families
{
    private static readonly (string Name, Func<Random, Case> Draw)[] All =
    [
        OnBox("smooth", BoxModels.Smooth),
        OnBox("cancelling errors", BoxModels.Cancelling),
        OnBox("peak in the solution", BoxModels.Peak),
        OnBox("layer", BoxModels.Layer),
        OnBox("convection", BoxModels.Convection),
        OnBox("Helmholtz", BoxModels.Helmholtz),
        OnBox("rough or narrow source", BoxModels.RoughSource),
        OnBox("rough or narrow weight", BoxModels.RoughWeight),
        OnBox("point value", BoxModels.PointValue),
        OnBox("energy", BoxModels.Energy),
        OnBox("reaction", BoxModels.Reaction),
        Lagrange("rough boundary values", random => BoxModels.RoughBoundary(random, random.OneOf(2, 2, 2, 3))),
        Lagrange("corner or edge", random =>
            random.Chance(0.8) ? RadialModels.Corner(random, mayBeFree: true) : RadialModels.Edge(random)
        ),
        Lagrange("Kellogg", RadialModels.Kellogg),
        Lagrange("jump inside cells", random =>
            random.Chance(0.7)
                ? BoxModels.JumpInsideCells(random, random.OneOf(1, 2))
                : RadialModels.Inclusion(random, isFitted: false)
        ),
        Lagrange("curved", random =>
            random.Chance(0.6)
                ? RadialModels.Ball(random, random.OneOf(2, 2, 3))
                : RadialModels.Inclusion(random, isFitted: true)
        ),
        Lagrange("nonlinear", random => BoxModels.Nonlinear(random, random.OneOf(1, 2, 2, 2))),
        ("mixed Darcy", Darcy),
        ("interior penalty", random => new InteriorPenalty(PureDiffusion(random)).ToCase()),
        ("Navier-Stokes", Kovasznay),
        ("Maxwell", CurlCurl),
    ];

    public static int Count => All.Length;

    public static string NameOf(int seed) => All[seed % Count].Name;

    // Neighbouring seeds give Random related sequences, so they are spread first.
    public static Case Draw(int seed) =>
        All[seed % Count]
            .Draw(new Random(unchecked((int)((ulong)(seed + 1) * (ulong)(seed + 1) * 0x9E3779B97F4A7C15 >> 33))));

    private static (string, Func<Random, Case>) Lagrange(string name, Func<Random, Model> model) =>
        (name, random => Transport.Discretise(random, model(random)));

    private static (string, Func<Random, Case>) OnBox(string name, Func<Random, int, Model> model) =>
        Lagrange(name, random => model(random, random.Dimension()));

    private static Model PureDiffusion(Random random) =>
        random.Next(4) switch
        {
            0 => BoxModels.Cancelling(random, 2),
            1 => BoxModels.RoughSource(random, 2),
            2 => BoxModels.RoughWeight(random, 2),
            _ => RadialModels.Corner(random, mayBeFree: false),
        };

    private static Case Darcy(Random random)
    {
        var model = random.Chance(0.2) ? RadialModels.Kellogg(random) : PureDiffusion(random);
        return random.Chance(0.5) ? new Darcy1(model).ToCase() : new Darcy2(model).ToCase();
    }

    // Kovasznay's flow is enclosed, so the pressure (1 − e^(2λx))/2 has its mean removed.
    private static Case Kovasznay(Random random)
    {
        var (reynolds, weight, one) = (
            random.LogBetween(5, 60),
            Product.Smooth(random, 2),
            new Product(Profile.One, Profile.One)
        );
        var rate = reynolds / 2 - Math.Sqrt(reynolds * reynolds / 4 + Math.Tau * Math.Tau);
        var (wake, pressure) = (
            new Product(Profile.Of(t => Math.Exp(rate * t)), Profile.Wave(Math.Tau, Math.PI / 2)),
            new Product(Profile.Of(t => -Math.Exp(2 * rate * t) / 2), Profile.One)
        );
        var (problem, mesh) = (
            new NavierStokes { Viscosity = 1 / reynolds, Weight = new(weight.At) },
            Mesh.UnitSquare(random.Next(2, 7), random.Next(3, 7))
        );
        problem.U.Fix(Region.Boundary, point =>
            (1 - wake.At(point), rate / Math.Tau * Math.Exp(rate * point.X) * Math.Sin(Math.Tau * point.Y))
        );
        return random.Chance(0.5)
            ? new Case(problem, mesh, problem.Goals.Velocity, one.Integral(weight) - wake.Integral(weight))
            : new Case(
                problem,
                mesh,
                problem.Goals.Pressure,
                pressure.Integral(weight) - pressure.Integral(one) * one.Integral(weight)
            );
    }

    // E = (a(x) b(y), 0), so curl curl E = (−a b″, a′ b′).
    private static Case CurlCurl(Random random)
    {
        var (field, weight, decay) = (Product.Smooth(random, 2), Product.Smooth(random, 2), random.OneOf(1, 20, -4));
        var problem = new Maxwell
        {
            Decay = decay,
            Weight = new(weight.At),
            Source = new(point =>
                (field.Factors[0].Jet(point.X), field.Factors[1].Jet(point.Y)) is var (a, b)
                    ? (a.Value * (decay * b.Value - b.Curvature), a.Slope * b.Slope)
                    : default
            ),
        };
        problem.E.Fix(Region.Boundary, point => (field.At(point), 0));
        return new Case(problem, FirstMeshes.UnitBox(random, 2), problem.Goals.Weighted, field.Integral(weight));
    }
}
