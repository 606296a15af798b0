namespace FormCompiler.Reliability;

/// <summary>
/// The kinds of problem in the benchmark. Seeds take them in turn, and then draw a problem's parameters, its first
/// mesh and its elements.
/// </summary>
internal static class Families
{
    // 2⁶⁴ divided by the golden ratio: the multiplier of Fibonacci hashing.
    private const ulong GoldenMultiplier = 0x9E3779B97F4A7C15;

    private static readonly Family[] All =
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
        Lagrange("corner or edge", CornerOrEdge),
        Lagrange("Kellogg", RadialModels.Kellogg),
        Lagrange("jump inside cells", JumpInsideCells),
        Lagrange("curved", Curved),
        Lagrange("nonlinear", random => BoxModels.Nonlinear(random, random.OneOf(1, 2, 2, 2))),
        new("mixed Darcy", Darcy),
        new("interior penalty", random => new InteriorPenalty(PureDiffusion(random)).ToCase()),
        new("Navier-Stokes", NavierStokes.Kovasznay),
        new("Maxwell", Maxwell.Manufactured),
    ];

    public static int Count => All.Length;

    public static string NameOf(int seed) => All[seed % Count].Name;

    public static Case Draw(int seed) => All[seed % Count].Draw(new Random(Scrambled(seed)));

    // Neighbouring seeds give Random related sequences, so they are hashed to 31 bits first.
    private static int Scrambled(int seed)
    {
        var next = (ulong)(seed + 1);
        return (int)(unchecked(next * next * GoldenMultiplier) >> 33);
    }

    /// <summary>A family of models that are solved with Lagrange elements of a random degree.</summary>
    private static Family Lagrange(string name, Func<Random, Model> drawModel) =>
        new(name, random => Transport.Discretise(random, drawModel(random)));

    /// <summary>A family of models with Lagrange elements on the unit box of a random dimension.</summary>
    private static Family OnBox(string name, Func<Random, int, Model> drawModel) =>
        Lagrange(name, random => drawModel(random, random.Dimension()));

    private static Model CornerOrEdge(Random random) =>
        random.Chance(0.8) ? RadialModels.Corner(random, mayBeFree: true) : RadialModels.Edge(random);

    private static Model JumpInsideCells(Random random) =>
        random.Chance(0.7)
            ? BoxModels.JumpInsideCells(random, dimension: random.OneOf(1, 2))
            : RadialModels.Inclusion(random, isFitted: false);

    private static Model Curved(Random random) =>
        random.Chance(0.6)
            ? RadialModels.Ball(random, dimension: random.OneOf(2, 2, 3))
            : RadialModels.Inclusion(random, isFitted: true);

    /// <summary>A plane model with a conductivity of 1, no drift or decay, and values on the whole boundary.</summary>
    private static Model PureDiffusion(Random random) =>
        random.Next(4) switch
        {
            0 => BoxModels.Cancelling(random, dimension: 2),
            1 => BoxModels.RoughSource(random, dimension: 2),
            2 => BoxModels.RoughWeight(random, dimension: 2),
            _ => RadialModels.Corner(random, mayBeFree: false),
        };

    private static Case Darcy(Random random)
    {
        var model = random.Chance(0.2) ? RadialModels.Kellogg(random) : PureDiffusion(random);
        return random.Chance(0.5) ? new Darcy1(model).ToCase() : new Darcy2(model).ToCase();
    }

    private sealed record Family(string Name, Func<Random, Case> Draw);
}
