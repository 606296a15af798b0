using System.Net;
using System.Text.RegularExpressions;
using FormCompiler;

namespace Problems.Tests.Output;

internal sealed class ReportTests : FileTests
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
        Assert.That(Contents(page, "h2"), Does.Not.Contain("Dual solution"));
        Assert.That(
            Contents(page, "dt").Zip(Contents(page, "dd")).ToDictionary(),
            Does.Not.ContainKey("Error bound").And.ContainKey("r").WithValue("2.5")
        );
    }

    private static string[] Contents(string page, string tag) =>
        [.. Regex.Matches(page, $"<{tag}>(.*?)</{tag}>").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];

    private string Page(AdaptiveResult result) =>
        Regex.Replace(File.ReadAllText(Saved("a.html", result.SaveReport)), "base64,[^\"]*", "");
}
