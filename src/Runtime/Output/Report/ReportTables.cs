using FormCompiler.Adaptivity;
using FormCompiler.Output.Pictures;
using static System.FormattableString;

namespace FormCompiler.Output.Report;

/// <summary>The closing sections of a report, from which a reader can check what was solved.</summary>
internal static class ReportTables
{
    public static void WriteLevels(Html html, AdaptiveResult result)
    {
        (string Name, Func<Level, FormattableString> Of)[] errors = result.Dual is null
            ? [("Residual norm", level => $"{LevelTable.Size(level.ErrorEstimate)}")]
            :
            [
                ("Value", level => $"{level.Value:G10}"),
                ("Estimate", level => $"{LevelTable.Size(level.ErrorEstimate)}"),
                ("Bound", level => $"{LevelTable.Size(level.ErrorBound)}"),
                ("Indicator sum", level => $"{LevelTable.Size(level.IndicatorSum)}"),
            ];
        (string Name, Func<Level, FormattableString> Of)[] columns =
        [
            ("Level", level => $"{level.Number}"),
            ("Cells", level => $"{level.CellCount:N0}"),
            ("Dofs", level => $"{level.DofCount:N0}"),
            .. errors,
            ("Newton steps", level => $"{level.NewtonIterations}"),
            ("Seconds", level => $"{level.Elapsed.TotalSeconds:F2}"),
        ];
        html.Table(
            columns.Select(column => column.Name),
            result.Levels.Select(level => columns.Select(column => Invariant(column.Of(level)))),
            "numbers"
        );
    }

    public static void WriteProblem(Html html, AdaptiveResult result)
    {
        var (setup, first) = (result.Solution.Setup, result.Levels[0].TransientMesh());
        string[][] rows =
        [
            .. setup.Definition.Unknowns.Select(unknown =>
                new[] { "Unknown", unknown.Name, Invariant($"{unknown.Family}, degree {unknown.Degree}") }
            ),
            .. result.Solution.Parameters.Select(parameter =>
                new[] { "Parameter", parameter.Key, Invariant($"{parameter.Value}") }
            ),
            .. setup.Definition.Data.Select(name => new[] { "Data", name, "a field" }),
            .. setup.Conditions.Select(condition =>
                new[]
                {
                    "Condition",
                    setup.Definition.Unknowns[condition.Part.Field].Name,
                    Fixing(setup.Element, condition),
                }
            ),
            .. first.CellRegions.Select(region => Row("Cell region", region, first.Dimension)),
            .. first.FacetRegions.Select(region => Row("Facet region", region, first.Dimension - 1)),
            .. first.Notes.Select(note => new[] { "Mesh", "", note }),
        ];
        html.Table([], rows);
    }

    private static string Fixing(Spaces.MixedElement element, Spaces.EssentialCondition condition)
    {
        var (field, first, count) = condition.Part;
        var part =
            count == element.ComponentCount(field) ? ""
            : count == 1 ? Invariant($"component {first} ")
            : Invariant($"row {first / count} ");
        return $"{part}fixed on {string.Join(", ", condition.Regions)}";
    }

    private static string[] Row(string kind, MeshRegion region, int dimension) =>
        [
            kind,
            region.Name ?? "",
            Invariant(
                $"tag {region.Tag}, {dimension switch { 0 => "points", 1 => "length", 2 => "area", _ => "volume" }} {Axis.Format(region.Measure, 6)}"
            ),
        ];
}
