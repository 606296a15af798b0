namespace FormCompiler.Reliability;

/// <summary>One way of solving the problems, which all allow their degrees to be raised.</summary>
internal sealed record Method(string Name, DualMethod Dual, bool AdaptsDegree)
{
    public static readonly Method FixedDegree = new("Fixed degree", DualMethod.Enriched, AdaptsDegree: false);
    public static readonly Method AutomaticDegree = new("AdaptDegree", DualMethod.Enriched, AdaptsDegree: true);
    public static readonly Method Paper = new("Extrapolated", DualMethod.Extrapolated, AdaptsDegree: false);

    public static Method[] All => [FixedDegree, AutomaticDegree, Paper];

    public static Method[] Promising => [FixedDegree, AutomaticDegree];

    public bool MakesPromise => Dual == DualMethod.Enriched;

    public AdaptiveOptions Options =>
        new()
        {
            Dual = Dual,
            MaxDegree = AdaptsDegree ? null : 0,
            Threads = 1,
        };
}
