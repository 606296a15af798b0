namespace FormCompiler.Reliability;

/// <summary>Kinds of problem that are meant to break the bound. The guard was not tuned on them.</summary>
internal static class Challenges
{
    public static readonly Family[] All =
    [
        new("near resonance", NearResonance.Draw),
        new("near a fold", NearFold.Draw),
        new("p-Laplacian", PowerLaw.Draw),
        new("probe beside a point load", PointLoad.Draw),
        new("stiff obstacle", random => new Obstacle(random).ToCase()),
        new("vanishing conductivity", VanishingConductivity.Draw),
        new("load in step with the mesh", AliasedLoad.Draw),
        new("norm of a high power", HighPower.Draw),
        new("locking beam", LockingBeam.Draw),
        new("singular Maxwell field", SingularField.Draw),
    ];
}
