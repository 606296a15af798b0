namespace FormCompiler.Output.Tables;

/// <summary>A number that CSV and JSON both give for each level, under the same name.</summary>
internal sealed record LevelColumn(string Name, Func<Level, double> ValueOf)
{
    public static IReadOnlyList<LevelColumn> All { get; } =
    [
        new("level", level => level.Number),
        new("cells", level => level.CellCount),
        new("dofs", level => level.DofCount),
        new("value", level => level.Value),
        new("errorEstimate", level => level.ErrorEstimate),
        new("errorBound", level => level.ErrorBound),
        new("correctedValue", level => level.CorrectedValue),
        new("indicatorSum", level => level.IndicatorSum),
        new("tolerance", level => level.Tolerance),
        new("newtonIterations", level => level.NewtonIterations),
        new("seconds", level => level.Elapsed.TotalSeconds),
        new("degree", level => level.Degree),
    ];
}
