using FormCompiler;
using FormCompiler.Meshes;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class TopologyTests
{
    [Test]
    public void EntitiesHaveOneNumberForEachSetOfVertices([Range(1, 3)] int dimension)
    {
        var mesh = Irregular(dimension, 4, seed: 1);
        for (var k = 0; k < dimension; k++)
        {
            var entities = Entities(mesh, k);
            var numbers = mesh.Topology.CellEntities(k);
            Assert.That(numbers.Distinct().Order(), Is.EqualTo(Enumerable.Range(0, entities.Distinct().Count())));
            Assert.That(entities.Zip(numbers).Distinct().Count(), Is.EqualTo(mesh.Topology.Count(k)));
        }

        Assert.That(
            Enumerable.Range(0, dimension + 1).Sum(k => (k % 2 == 0 ? 1 : -1) * mesh.Topology.Count(k)),
            Is.EqualTo(1),
            "Euler's formula"
        );
    }

    [Test]
    public void TheBoundaryObeysTheDivergenceTheorem([Range(1, 3)] int dimension)
    {
        var mesh = Irregular(dimension, 3, seed: 2);
        var flux = mesh.SidesIn(Region.Boundary)
            .Sum(side => mesh.Data.SideMeasure(side) * mesh.Data.SideNormal(side).Dot(mesh.Data.SideCentroid(side)));
        Assert.That(flux, Is.EqualTo(dimension).Within(1e-13));
        Assert.That(Volume(mesh), Is.EqualTo(1).Within(1e-13));
    }

    [Test]
    public void TheTwoSidesOfAFacetFaceEachOther([Range(1, 3)] int dimension)
    {
        var mesh = Irregular(dimension, 3, seed: 3);
        var interior = mesh.Topology.FacetSides.Chunk(2).Where(sides => sides[1] >= 0).ToArray();
        Assert.That(
            interior.Select(sides => (mesh.Data.SideNormal(sides[0]) + mesh.Data.SideNormal(sides[1])).Length),
            Is.All.LessThan(1e-13)
        );
        Assert.That(2 * interior.Length + mesh.Topology.BoundaryFacets.Length, Is.EqualTo(mesh.Cells.Length));
    }

    [Test]
    public void TheGeometryOfATetrahedronMatchesItsClosedForms()
    {
        var cell = Mesh.FromArrays(
                [(1, 1, 1), (1, 4, 1), (3, 1, 1), (1, 1, 7)],
                [
                    [0, 1, 2, 3],
                ]
            )
            .Data.Straight(0);
        var reference = new double[3];
        cell.ToReference((2, 2, 2), reference);
        Assert.That(
            new[]
            {
                cell.Determinant,
                cell.Volume,
                cell.Diameter,
                cell.Jacobian[0, 1],
                cell.Jacobian.Inverse(0, 1),
                cell.FacetMeasure(0),
                cell.Normal(0).Z,
            },
            Is.EqualTo(new[] { -36, 6, Math.Sqrt(45), 2, 1.0 / 3, 3, -1 }).Within(1e-14)
        );
        Assert.That(reference, Is.EqualTo(new[] { 1.0 / 3, 0.5, 1.0 / 6 }).Within(1e-15));
        Assert.That((cell.ToPhysical(reference) - (2, 2, 2)).Length, Is.LessThan(1e-15));
    }

    [Test]
    public void OnlyScatteredCellsGetASpatialOrder([Range(1, 3)] int dimension)
    {
        var ordered = Unit(dimension, new[] { 3000, 50, 10 }[dimension - 1]);
        var scattered = Shuffled(ordered, seed: 4);
        Assert.That(ordered.SpatialOrder, Is.Null);
        Assert.That(ordered.Refine().SpatialOrder, Is.Null);
        Assert.That(scattered.SpatialOrder.Order(), Is.EqualTo(Enumerable.Range(0, ordered.CellCount)));
        var sorted = scattered.Data with
        {
            Cells = [.. scattered.SpatialOrder.SelectMany(cell => scattered.CellVertices(cell).ToArray())],
        };
        Assert.That(new Mesh(sorted).SpatialOrder, Is.Null);
    }
}
