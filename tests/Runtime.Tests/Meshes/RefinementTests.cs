using FormCompiler;
using FormCompiler.Meshes;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class RefinementTests
{
    [Test]
    public void UniformRefinementHalvesEveryEdgeOnce([Range(1, 3)] int dimension)
    {
        var mesh = Irregular(dimension, 2, seed: 1);
        var midpoints = Entities(mesh, 1)
            .Select(edge => 0.5 * (mesh.Vertex(edge.Item1) + mesh.Vertex(edge.Item3)))
            .Distinct();
        Assert.That(mesh.Refine().CellCount, Is.EqualTo(mesh.CellCount << dimension));
        Assert.That(Vertices(mesh.Refine()), Is.EquivalentTo(Vertices(mesh).Concat(midpoints)));
    }

    [Test]
    public void LocalRefinementIsConformingAndNested([Range(1, 3)] int dimension, [Values(1, 2)] int seed)
    {
        var mesh = Irregular(dimension, 2, seed);
        var random = new Random(seed);
        for (var level = 0; level < 3; level++)
        {
            var marked = RandomMarks(mesh, random, 0.05);
            var (fine, parents) = mesh.Refine(marked);
            Assert.That(Surface(fine), Is.EqualTo(2 * dimension).Within(1e-11));
            Assert.That(fine.Cells.Chunk(dimension + 1), Is.All.Ordered);
            foreach (var family in Geometries(fine).Zip(parents).GroupBy(child => child.Second, child => child.First))
            {
                var parent = mesh.Data.Straight(family.Key);
                Assert.That(family.Sum(child => child.Volume), Is.EqualTo(parent.Volume).Within(1e-14));
                Assert.That(
                    family.Min(child =>
                        Enumerable.Range(0, dimension + 1).Min(k => parent.Barycentric(k, child.Centroid))
                    ),
                    Is.Positive
                );
                Assert.That(!marked[family.Key] || family.Count() == 1 << dimension);
            }

            mesh = fine;
        }
    }

    [Test]
    public void ClosureStaysLocal()
    {
        var mesh = Mesh.UnitSquare(8, 8);
        var marked = new bool[mesh.CellCount];
        marked[2 * (8 * 4 + 4)] = true;
        Assert.That(
            mesh.Refine(marked).Mesh.VertexCount - mesh.VertexCount,
            Is.EqualTo(5),
            "its three edges, and the diagonals beyond its two short ones"
        );
    }

    [Test]
    public void ShapesStayBoundedAndGrowthLinearTowardsACorner([Range(1, 3)] int dimension, [Range(1, 3)] int seed)
    {
        var mesh = Irregular(dimension, 2, seed);
        var first = WorstShape(mesh);
        var counts = new List<int>();
        for (var level = 0; level < 50; level++)
        {
            mesh = mesh.Refine(p => p == default);
            counts.Add(mesh.CellCount);
        }

        Assert.That(WorstShape(mesh), Is.GreaterThan(0.3 * first));
        Assert.That(counts[49] - counts[39], Is.LessThanOrEqualTo(1.2 * (counts[29] - counts[19])));
        Assert.That(Geometries(mesh).Min(cell => cell.Diameter), Is.LessThan(1e-12));
    }

    [Test]
    public void ShapesStayBoundedAlongTheWorstLineOfDescent([Range(2, 3)] int dimension, [Range(1, 10)] int seed)
    {
        var mesh = Irregular(dimension, 2, seed);
        var first = WorstShape(mesh);
        for (var level = 0; level < 100; level++)
        {
            var worst = Geometries(mesh).Index().MinBy(cell => cell.Item.Thickness / cell.Item.Diameter);
            var vertices = mesh.CellVertices(worst.Index)
                .ToArray()
                .Select(vertex => (mesh.Vertex(vertex) - worst.Item.Centroid) / worst.Item.Diameter);
            mesh = Mesh.FromArrays(
                    [.. vertices],
                    [
                        [.. Enumerable.Range(0, dimension + 1)],
                    ]
                )
                .Refine();
        }

        Assert.That(WorstShape(mesh), Is.GreaterThan(0.2 * first));
    }

    [Test]
    public void RegionsKeepTheirPlace([Range(1, 3)] int dimension)
    {
        var mesh = Unit(dimension, 2).WithCellRegion("half", p => p.X < 0.5).WithFacetRegion("middle", p => p.X == 0.5);
        var random = new Random(5);
        for (var level = 0; level < 3; level++)
        {
            mesh = mesh.Refine(RandomMarks(mesh, random, 0.1)).Mesh;
        }

        Assert.That(
            mesh.FacetRegions.Select(region => region.Measure),
            Has.Exactly(2 * dimension + 1).EqualTo(1).Within(1e-13)
        );
        Assert.That(
            mesh.SidesIn("middle"),
            Is.EqualTo(mesh.WithFacetRegion("again", p => p.X == 0.5).SidesIn("again"))
        );
        Assert.That(
            mesh.CellsIn("half"),
            Is.EqualTo(Geometries(mesh).Index().Where(cell => cell.Item.Centroid.X < 0.5).Select(cell => cell.Index))
        );
        Assert.That(VerticesOf(mesh, "right").Select(p => p.X), Is.All.EqualTo(1));
    }

    [TestCase(1e-9, 0)]
    [TestCase(0.37, 1e5)]
    [TestCase(7e11, -3e12)]
    public void TiesDoNotDependOnUnitsOrPosition(double scale, double shift)
    {
        var regular = Mesh.FromArrays(
            [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)],
            [
                [0, 1, 2, 3],
            ]
        );
        var moved = Mapped(regular, p => scale * p + (shift, shift / 3, shift / 7));
        Assert.That(moved.Refine().Refine().Refine().Cells, Is.EqualTo(regular.Refine().Refine().Refine().Cells));
    }

    [Test]
    public void RefinementStopsAtRoundOff()
    {
        var mesh = Mesh.UnitSquare(1, 1);
        AssertRefused<InvalidOperationException>(
            () =>
            {
                for (var level = 0; level < 60; level++)
                {
                    mesh = mesh.Refine(p => p == (1, 1));
                }
            },
            "round-off"
        );
        Assert.That(Geometries(mesh).Min(cell => cell.Diameter), Is.InRange(1e-14, 1e-12));
        AssertUntangled(mesh);
        AssertRefused<ArgumentException>(() => mesh.Refine(p => p.X > 2), "nothing would be refined");
    }
}
