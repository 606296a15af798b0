using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using FormCompiler;
using static FormCompiler.Notation;

namespace Problems.Tests.Output;

internal sealed partial class ReportTests : FileTests
{
    [Test]
    public void ItLeadsWithTheAnswerAndNeedsNothingElse()
    {
        var result = Samples.Run(1e-4);
        var page = Page(result);
        Assert.That(Contents(page, "h1").Single(), Does.StartWith($"{Samples.AwkwardName} = 0.035").And.Contain("±"));
        Assert.That(
            Contents(page, "h2"),
            Is.EqualTo(
                new[]
                {
                    "Convergence",
                    "Mesh",
                    "Solution",
                    "Dual solution",
                    "Error indicators",
                    "Time",
                    "Levels",
                    "Parts of the bound",
                    "Problem",
                    "Regions",
                }
            )
        );
        Assert.That(Regex.Count(page, "class=\"level\""), Is.EqualTo(result.Levels.Count));
        Assert.That(
            page,
            Does.Not.Match("""(href|src)="(?!data:)|url\(|@import""")
                .And.Not.Contain("<b>")
                .And.Not.Contain("NOT converged")
        );
    }

    [Test]
    public void AnUnconvergedRunSaysSoInItsTitleAndFirstLines()
    {
        var problem = new LineCubic();
        var page = Page(
            problem.Solve(Samples.Regions(1), problem.Goals.Total, 1e-30, new AdaptiveOptions { MaxLevels = 1 })
        );
        Assert.That(Contents(page, "title").Single(), Does.StartWith("NOT converged"));
        Assert.That(
            page,
            Does.Contain("<header class=\"unconverged\">").And.Not.Contain("NaN").And.Not.Contain("Infinity")
        );
    }

    [Test]
    public void WithoutAGoalThereIsNoDualAndNoBound()
    {
        var page = Page(new AllFamilies().Solve(Samples.Regions(2), 1e-12, new AdaptiveOptions { MaxLevels = 1 }));
        Assert.That(Contents(page, "h2"), Does.Not.Contain("Dual solution").And.Not.Contain("Parts of the bound"));
        Assert.That(
            Contents(page, "dt").Zip(Contents(page, "dd")).ToDictionary(),
            Does.Not.ContainKey("Error bound").And.ContainKey("r").WithValue("2.5")
        );
    }

    [Test]
    public void ThePartsOfTheBoundAddUpToIt()
    {
        var result = Samples.Run(1e-4);
        var section = Regex.Match(Page(result), "Parts of the bound.*?</section>", RegexOptions.Singleline).Value;
        double[] sizes = [.. Contents(section, "td").Select(size => double.Parse(size, CultureInfo.InvariantCulture))];
        var byHeading = Contents(section, "th").Zip(sizes).ToDictionary();

        // The page gives three digits.
        Assert.That(byHeading["Drift"], Is.EqualTo(result.BoundParts.Drift).Within(0.5).Percent);
        Assert.That(byHeading["Bound"], Is.EqualTo(result.ErrorBound).Within(0.5).Percent);
        Assert.That(sizes[..^1].Sum(), Is.EqualTo(result.ErrorBound).Within(0.5).Percent);
    }

    [Test]
    public void TheNotesOfTheRunComeBeforeThoseOfTheMesh()
    {
        var problem = new FailsOnOneCell();
        var mesh = Mesh.UnitInterval(1).WithNote("A note on the <b>mesh</b>.");
        var result = problem.Solve(mesh, problem.Goals.Total, 1, new AdaptiveOptions { MaxLevels = 1 });
        var cells = Contents(Page(result), "td");
        Assert.That(cells[^4], Does.Contain("refined from 1 to 2 cells"));
        Assert.That(cells[^3..], Is.EqualTo(new[] { "Note", "", "A note on the <b>mesh</b>." }));
    }

    private static string[] Contents(string page, string tag) =>
        [.. Regex.Matches(page, $"<{tag}>(.*?)</{tag}>").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];

    private string Page(AdaptiveResult result) =>
        Regex.Replace(File.ReadAllText(Saved("a.html", result.SaveReport)), "base64,[^\"]*", "");

    /// <summary>A form that is not finite if the whole unit interval is one cell.</summary>
    [Problem(Cell.Interval)]
    private sealed partial class FailsOnOneCell
    {
        [Residual]
        private Form F([Lagrange(1)] Scalar u, Scalar v) => (u - Sqrt(0.75 - CellDiameter)) * v * dx;

        [Goal]
        private Form Total(Scalar u) => u * dx;
    }
}
