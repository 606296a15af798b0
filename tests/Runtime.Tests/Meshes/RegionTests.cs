using FormCompiler;
using FormCompiler.Meshes;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class RegionTests
{
    [Test]
    public void ABoxNamesAndTagsItsSides()
    {
        var mesh = Mesh.Box((0.7, 3, 0.1), (0.1, 1, 0.4), 3, 2, 4);
        (string Name, int Axis, double At)[] sides =
        [
            ("left", 0, 0.1),
            ("right", 0, 0.7),
            ("bottom", 1, 1),
            ("top", 1, 3),
            ("back", 2, 0.1),
            ("front", 2, 0.4),
        ];
        foreach (var (index, (name, axis, at)) in sides.Index())
        {
            Assert.That(
                mesh.FacetsIn(index + 1),
                Is.EqualTo(mesh.FacetsIn(name))
                    .And.EqualTo(mesh.WithFacetRegion("same", p => p[axis] == at).FacetsIn("same"))
            );
        }

        Assert.That(
            mesh.FacetRegions.Select(region => region.Measure),
            Is.EqualTo(new[] { 0.6, 0.6, 0.18, 0.18, 1.2, 1.2 }).Within(1e-14)
        );
    }

    [Test]
    public void FacetPredicatesSelectWhatTheySay([Range(2, 3)] int dimension)
    {
        var mesh = Unit(dimension, 4);
        double Measure(Func<Point, bool> predicate) =>
            mesh.WithFacetRegion("chosen", predicate).FacetRegions.Named("chosen").Measure;
        Assert.That(Measure(p => p.X > 0.999), Is.EqualTo(1).Within(1e-13));
        Assert.That(Measure(p => p.Y < 0.5), Is.EqualTo(dimension).Within(1e-13), "half of the boundary");
        Assert.That(Measure(p => p.Y <= 0.5), Is.EqualTo(dimension).Within(1e-13));
        Assert.That(Measure(p => p.X == 0 || p.Y == 1), Is.EqualTo(2).Within(1e-13), "nothing cuts the corner");
        Assert.That(
            Measure(p => p.Y == 0 && (p.X <= 0.25 || p.X >= 0.5)),
            Is.EqualTo(0.75).Within(1e-13),
            "nothing spans the gap"
        );
        Assert.That(Measure(p => p.X == 0.5 || p.Y == 0.5), Is.EqualTo(2).Within(1e-13), "two interfaces");
        AssertRefused<ArgumentException>(() => Measure(p => p.X == 0.375), "\"chosen\"", "no facet");
    }

    [Test]
    public void VerticesAreEnoughOnACurvedSurface()
    {
        var mesh = CurvedRegionTests.Ring(12, 1, 2, 3);
        Assert.That(
            mesh.WithFacetRegion("interface", p => Math.Abs(p.Length - 2) < 1e-9).FacetRegions.Named("interface").Count,
            Is.EqualTo(12)
        );
        Assert.That(mesh.WithFacetRegion("rim", p => p.Length > 2.99).FacetRegions.Named("rim").Count, Is.EqualTo(12));
    }

    [Test]
    public void CellRegionsMayOverlapAndBeRedefined()
    {
        var mesh = Mesh.UnitInterval(4)
            .WithCellRegion("a", p => p.X > 0.5)
            .WithCellRegion(7, p => p.X <= 0.75)
            .WithCellRegion("a", p => p.X < 0.25);
        Assert.That(
            mesh.CellRegions.Select(region => (region.Tag, region.Name, region.Measure)),
            Is.EqualTo(new[] { (7, null, 0.75), (1, "a", 0.25) })
        );
        Assert.That(mesh.CellRegionIndices(), Is.EqualTo(new[] { 1, 0, 0, -1 }));
        Assert.That(mesh.Notes, Is.Empty);
        Assert.That(mesh.WithCellRegion("b", p => p.X < 0.4).Notes, Has.One.Contains("cuts through 1 cells"));
        AssertRefused<ArgumentException>(() => mesh.WithCellRegion("b", p => p.X > 1), "no cell");
    }

    [Test]
    public void AMissingRegionListsThoseThatExist()
    {
        var mesh = Mesh.UnitInterval(2).WithCellRegion("rod", _ => true);
        AssertRefused<ArgumentException>(() => mesh.FacetsIn("inlet"), "\"inlet\"", "\"left\" (1), \"right\" (2)");
        AssertRefused<ArgumentException>(() => mesh.FacetsIn("rod"), "\"rod\" is a cell region");
        AssertRefused<ArgumentException>(() => mesh.CellsIn(2), "2 is a facet region");
    }

    [Test]
    public void RemovingCellsLaysBareANamedBoundary([Range(2, 3)] int dimension)
    {
        var mesh = Unit(dimension, 4)
            .WithFacetRegion("middle", p => p.X == 0.5)
            .WithoutCells(p => p.X < 0.5 && p.Y < 0.5, "corner");
        Assert.That(mesh.VertexCount, Is.EqualTo(dimension == 2 ? 21 : 105));
        Assert.That(
            new[] { "left", "right", "middle", "corner" }.Select(name => mesh.FacetRegions.Named(name).Measure),
            Is.EqualTo(new[] { 0.5, 1, 1, 1 }).Within(1e-13)
        );
        Assert.That(Volume(mesh), Is.EqualTo(0.75).Within(1e-13));
        Assert.That(
            mesh.WithoutCells(p => p.X > 0.75, "corner").FacetRegions.Named("corner").Measure,
            Is.EqualTo(2).Within(1e-13)
        );
        AssertRefused<ArgumentException>(() => mesh.WithoutCells(_ => true), "nothing would be left");
    }

    [Test]
    public void ArraysKeepTheirOrderAndAreChecked()
    {
        Point[] vertices = [(0, 0), (9, 9), (1, 0), (0, 1), (1, 1)];
        var mesh = Mesh.FromArrays(
            vertices,
            [
                [4, 2, 3],
                [0, 2, 3],
            ],
            [8, -2]
        );
        Assert.That((mesh.VertexCount, mesh.Vertex(1), mesh.CellsIn(-2).Single()), Is.EqualTo((4, new Point(1), 1)));
        Assert.That(mesh.CellVertices(0).ToArray(), Is.EqualTo(new[] { 1, 2, 3 }));
        Assert.That(
            Mesh.FromArrays(
                [.. vertices, (1, 0)],
                [
                    [4, 5, 3],
                    [0, 2, 3],
                ]
            ).Notes,
            Has.One.Contains("not joined")
        );
        AssertRefused<ArgumentException>(
            () =>
                Mesh.FromArrays(
                    vertices,
                    [
                        [2, 3, 5],
                    ]
                ),
            "vertex 5, which is out of range"
        );
        AssertRefused<ArgumentException>(
            () =>
                Mesh.FromArrays(
                    vertices,
                    [
                        [0, 1, 4],
                    ]
                ),
            "degenerate"
        );
        AssertRefused<ArgumentException>(
            () =>
                Mesh.FromArrays(
                    vertices,
                    [
                        [0, 2, 4, 3],
                    ]
                ),
            "degenerate",
            "quadrilateral"
        );
        AssertRefused<ArgumentException>(
            () =>
                Mesh.FromArrays(
                    vertices,
                    [
                        [0, 2, 3],
                        [2, 4],
                    ]
                ),
            "cell 1 has 2 vertices"
        );
        AssertRefused<ArgumentException>(() => Mesh.UnitSquare(0, 2), "at least 1");
        AssertRefused<ArgumentException>(() => Mesh.Box((0, 0), (1, 1), 1, 1, 1), "z = 0 to 0");
        AssertRefused<ArgumentException>(() => Mesh.UnitCube(2000, 2000, 2000), "limit");
    }
}
