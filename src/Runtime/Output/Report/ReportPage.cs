using FormCompiler.Adaptivity;
using FormCompiler.Output.Pictures;
using FormCompiler.Spaces;
using static System.FormattableString;

namespace FormCompiler.Output.Report;

/// <summary>An adaptive run as one HTML page that refers to nothing outside itself.</summary>
internal sealed class ReportPage(AdaptiveResult result, TextWriter writer)
{
    private readonly Html _html = new(writer);
    private readonly Scene _scene = new(result.Solution.Mesh);

    private bool HasGoal => result.Dual is not null;

    public void Write()
    {
        _html.Open(
            $"{(result.Converged ? "" : "NOT converged: ")}{result.Solution.Setup.Definition.Name}, {result.Name}"
        );
        WriteAnswer();
        _html.Section(
            "Convergence",
            "Each dot is one level: a mesh, a solve and an estimate of its error.",
            WriteConvergence
        );
        _html.Section(
            "Mesh",
            _scene.Views.Length > 0
                ? "Cells too small to draw are grey: the darker, the smaller."
                : "Shown by the lengths of its cells.",
            WriteMeshes
        );
        _html.Section("Solution", "On the last mesh.", () => WriteFields(result.Solution, ""));
        if (result.Dual is { } dual)
        {
            _html.Section("Dual solution", "How much an error at each point matters to the goal.", () =>
                WriteFields(dual, "dual ")
            );
        }

        _html.Section(
            "Error indicators",
            "What each cell adds to the error. Refinement evens them out.",
            WriteIndicators
        );
        _html.Section("Time", $"Solved by {result.SolverName}.", WriteTimes);
        _html.Section("Levels", null, () => ReportTables.WriteLevels(_html, result));
        _html.Section("Problem", null, () => ReportTables.WriteProblem(_html, result));
        if (
            result.Levels[0].TransientMesh() is { Dimension: > 1 } first
            && first.CellRegions.Count + first.FacetRegions.Count > 0
        )
        {
            _html.Section("Regions", null, () =>
                _html.Figures([MeshPicture.WithRegions(new Scene(first, _scene), "First mesh")])
            );
        }

        _html.Close();
    }

    private void WriteAnswer()
    {
        writer.WriteLine($"<header class=\"{(result.Converged ? "converged" : "unconverged")}\">");
        _html.Element("p", result.Solution.Setup.Definition.Name, "note");
        _html.Element("h1", LevelTable.Answer(result));
        _html.Element("p", LevelTable.Verdict(result), "verdict");
        writer.WriteLine("</header>\n<div class=\"summary\">");
        (string, string)[] errors =
        [
            ("Error bound", LevelTable.Size(result.ErrorBound)),
            ("Error estimate", LevelTable.Size(result.ErrorEstimate)),
            ("Value + estimate", Invariant($"{result.CorrectedValue:G10}")),
        ];
        _html.Facts([
            .. HasGoal ? errors : [],
            ("Dofs", Invariant($"{result.Solution.DofCount:N0}")),
            ("Cells", Invariant($"{_scene.Mesh.CellCount:N0}")),
            ("Levels", Invariant($"{result.Levels.Count}")),
            ("Time", Invariant($"{result.Times.Total.TotalSeconds:F2} s")),
        ]);
        _html.Element(
            "p",
            HasGoal
                ? "The bound is an estimate, not a proof. It is about the error of discretisation, and says nothing of errors in the model or its data."
                : "This run had no goal. The residual norm follows the error in the energy norm only up to a constant, so it is not a bound.",
            "note"
        );
        writer.WriteLine("</div>");
    }

    private void WriteConvergence() =>
        _html.Figures(
            HasGoal
                ? [ConvergencePicture.OfErrors(result), ConvergencePicture.OfValues(result)]
                : [ConvergencePicture.OfErrors(result)]
        );

    private void WriteIndicators() =>
        _html.Figures([FieldPicture.OfCells(_scene, result.Indicators, "Error indicator")]);

    private void WriteMeshes()
    {
        var last = result.Levels.Count - 1;
        writer.WriteLine(
            Invariant(
                $"""<label class="slider" hidden>Level 0 <input type="range" min="0" max="{last}" value="{last}" autocomplete="off"> {last}</label>"""
            )
        );
        writer.WriteLine("<div class=\"figures\">");
        foreach (var level in result.Levels)
        {
            var scene = level.Number == last ? _scene : new Scene(level.TransientMesh(), _scene);
            writer.WriteLine(level.Number == last ? "<div class=\"level\">" : "<div class=\"level\" hidden>");
            Svg.Write(
                MeshPicture.Plain(
                    scene,
                    Invariant($"Level {level.Number}"),
                    Invariant($"{MeshPicture.Size(scene.Mesh)}, {level.DofCount:N0} dofs")
                ),
                writer
            );
            writer.WriteLine("</div>");
        }

        if (MeshPicture.Detail(_scene) is { } detail)
        {
            Svg.Write(detail, writer);
        }

        writer.WriteLine("</div>");
    }

    private void WriteFields(DiscreteFunction function, string prefix)
    {
        var element = function.Space.Element;
        var fields = function
            .Setup.Definition.Unknowns.Index()
            .ToLookup(field => field.Item.Family == Elements.ElementFamily.Real);
        _html.Figures(
            fields[false]
                .Select(field =>
                    FieldPicture.Of(
                        _scene,
                        function,
                        new FieldPart(field.Index, 0, element.ComponentCount(field.Index)),
                        prefix + field.Item.Name
                    )
                )
        );
        _html.Facts(
            fields[true]
                .Select(field =>
                {
                    var values = new double[element.ComponentCount(field.Index)];
                    new NodalValues(function, field.Index, 0).Read(0, values);
                    return (
                        prefix + field.Item.Name,
                        string.Join(", ", values.Select(value => Axis.Format(value, 10)))
                    );
                })
        );
    }

    private void WriteTimes()
    {
        writer.WriteLine("<div class=\"times\">");
        var times = result.Times;
        (string, TimeSpan)[] phases =
        [
            ("Assembly", times.Assembly),
            ("Linear solves", times.LinearSolves),
            ("Estimation", times.Estimation),
            ("Refinement", times.Refinement),
            ("Other", times.Other),
        ];
        foreach (var (name, time) in phases)
        {
            var percent = 100.0 * time.Ticks / Math.Max(1, times.Total.Ticks);
            writer.WriteLine(
                Invariant(
                    $"""<div>{name}</div><span>{time.TotalSeconds:F2} s</span><span>{percent:F0}%</span><i style="width: {percent:F1}%"></i>"""
                )
            );
        }

        writer.WriteLine("</div>");
    }
}
