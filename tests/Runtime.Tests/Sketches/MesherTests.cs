using FormCompiler;
using FormCompiler.Meshes;
using FormCompiler.Sketches;
using Runtime.Tests.Meshes;
using static FormCompiler.Sketch;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Sketches;

/// <summary>The triangles are good where they can be, and valid everywhere.</summary>
public class MesherTests
{
    private const double Pi = Math.PI;

    private static Sketch Square => Rectangle((0, 0), (1, 1));

    [Test]
    public void PredicatesSeeTheLastBit()
    {
        for (var i = -8; i <= 8; i++)
        {
            for (var j = -8; j <= 8; j++)
            {
                Point point = (0.75 + Math.ScaleB(i, -53), 0.75 + Math.ScaleB(j, -53));
                Assert.That(ExactPredicates.Orientation(point, (12, 12), (24, 24)), Is.EqualTo(Math.Sign(j - i)));

                // The circle of radius 5 passes through (3, 4), where its normal is (3, 4) too.
                Point near = (3 + Math.ScaleB(i, -50), 4 + Math.ScaleB(j, -50));
                Assert.That(ExactPredicates.IsInCircle((5, 0), (0, 5), (-5, 0), near), Is.EqualTo(3 * i + 4 * j < 0));
            }
        }
    }

    [Test]
    public void AGapOfAnyWidthIsOpenOrClosed([Range(3, 15)] int digits, [Values(-1.7, -1, 1, 1.7)] double factor)
    {
        var gap = factor * Math.Pow(10, -digits);
        Sketch[] sketches =
        [
            Square + Rectangle((1 + gap, 0), (2, 1 + gap)),
            Square - Polygon([(gap, 0), (1, gap), (1 + gap, 1)]),
            Square - Disc((0.5, 0.25 + gap), 0.25),
        ];
        var areas = sketches.Select(sketch => sketch.Named("all").ToMesh().CellRegions[0].Measure);
        Assert.That(areas, Is.EqualTo(new[] { 2, 0.5, 1 - Pi / 16 }).Within(2 * Math.Abs(gap) + 1e-8));
    }

    [Test]
    public void AHundredHolesHaveGoodAnglesAndKeepTheSize([Values(null, 0.2)] double? size)
    {
        var random = new Random(1);
        var plate = Rectangle((0, 0), (10, 10)).Named("plate");
        var area = 100.0;
        for (var hole = 0; hole < 100; hole++)
        {
            var radius = 0.01 + 0.485 * random.NextDouble();
            plate -= Disc((hole % 10 + 0.5, hole / 10 + 0.5), radius);
            area -= Pi * radius * radius;
        }

        var mesh = plate.ToMesh(size);
        Assert.That(mesh.CellRegions[0].Measure, Is.EqualTo(area).Within(1e-10));
        Assert.That(Angles(mesh).Min(), Is.GreaterThan(24.99));
        Assert.That(Geometries(mesh).Max(cell => cell.Diameter), Is.LessThan(1.001 * (size ?? 5)));
        Assert.That(mesh.CellCount, Is.LessThan(size is null ? 6_000 : 16_000));
    }

    [TestCase("inscribed hole", 1 - Pi / 4, 100)]
    [TestCase("crescent", Pi * (1 - 0.99 * 0.99), 500)]
    [TestCase("near tangent", 1 - 0.09 * Pi, 5_000)]
    [TestCase("thin ring", Pi * (1 - 0.9999 * 0.9999), 5_000)]
    [TestCase("film", 1e-6, 5_000)]
    [TestCase("needle", 0.5e-6, 20)]
    [TestCase("slit", 1 - 3e-5 * Pi, 2_000)]
    [TestCase("pinhole", 1 - 1e-14 * Pi, 500)]
    public void HardSketchesHaveTheirAreaAndCanBeRefined(string name, double area, int mostCells)
    {
        var sketch = name switch
        {
            "inscribed hole" => Square - Disc((0.5, 0.5), 0.5),
            "crescent" => Disc((0, 0), 1) - Disc((0.006, 0.008), 0.99),
            "near tangent" => Square - Disc((0.4, 0.3 + 1e-8), 0.3),
            "thin ring" => Disc((0, 0), 1) - Disc((0, 0), 0.9999),
            "film" => Rectangle((0, 0), (1, 1e-6)),
            "needle" => Polygon([(0, 0), (1, 0), (1, 1e-6)]),
            "slit" => Square - Ellipse((0.5, 0.5), 0.3, 1e-4, angle: 0.3),
            _ => Square - Disc((0.5, 0.5), 1e-7),
        };
        var mesh = sketch.Named("all").ToMesh();
        Assert.That(mesh.CellRegions[0].Measure, Is.EqualTo(area).Within(1e-9 * area));
        Assert.That(mesh.CellCount, Is.LessThan(mostCells));
        AssertUntangled(mesh.Refine());
    }

    /// <summary>
    /// Half of the sketches have their numbers on a coarse grid, so that edges are often shared or tangent. The
    /// independent answer is a formula that is negative inside.
    /// </summary>
    [Test]
    public void RandomSketchesCoverWhatTheirFormulasDo([Range(0, 3)] int batch)
    {
        var count = TestContext.Parameters.Get("Sketches", 100);
        for (var seed = batch * count; seed < (batch + 1) * count; seed++)
        {
            var drawn = new RandomSketch(seed);
            var points = Enumerable
                .Range(0, 60)
                .Select(_ => drawn.AnyPoint())
                .Where(point => Math.Abs(drawn.Level(point)) > 1e-4)
                .ToArray();
            foreach (var point in points)
            {
                var isInside = drawn.Sketch.Drawing.CoverAt(drawn.Place(point)) is not null;
                Assert.That(isInside, Is.EqualTo(drawn.Level(point) < 0), $"seed {seed} at {point}");
            }

            if (drawn.Sketch.Drawing.Edges.Length == 0)
            {
                continue;
            }

            var mesh = drawn.Sketch.Named("all").ToMesh();
            var area = mesh.CellRegions.Named("all").Measure;
            Assert.That(
                area,
                Is.EqualTo(drawn.Sketch.Drawing.Area).Within(1e-7 * drawn.Unit * drawn.Unit),
                $"seed {seed}"
            );
            AssertUntangled(mesh.Refine());

            var curved = mesh.WithShapeOrder(4);
            var centroids = Enumerable
                .Range(0, mesh.CellCount)
                .Select(cell => drawn.Unplace(curved.MapOf(cell).Centroid));
            Assert.That(centroids.Max(drawn.Level), Is.LessThan(1e-6), $"seed {seed}");
        }
    }

    private static IEnumerable<double> Angles(Mesh mesh) =>
        from cell in mesh.Cells.Chunk(3)
        let corners = Array.ConvertAll(cell, mesh.Vertex)
        from k in Enumerable.Range(0, 3)
        select (corners[(k + 1) % 3] - corners[k]).AngleTo(corners[(k + 2) % 3] - corners[k]) * 180 / Pi;
}
