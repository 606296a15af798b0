using FormCompiler;

namespace Problems.Tests.Output;

internal sealed class GmshTests : FileTests
{
    [Test]
    public void CellsAndRegionsComeBack([Range(1, 3)] int dimension)
    {
        var mesh = Samples
            .Regions(dimension)
            .WithFacetRegion(new string('é', 200) + "\\", p => p.X == 1)
            .Refine(p => p.X < 0.1);
        var loaded = Mesh.Load(Saved("a.msh", mesh.SaveGmsh));
        Assert.That(loaded.Coordinates, Is.EqualTo(mesh.Coordinates));
        Assert.That(Describe(loaded), Is.EquivalentTo(Describe(mesh)));
        Assert.That(loaded.Notes, Is.Empty);
    }

    [Test]
    public void CoordinatesKeepEveryBit()
    {
        var mesh = Mesh.Rectangle((-1e9 / 3, -Math.PI * 1e-7), (-1e9 / 3 + 1, 0.1), 3, 3);
        Assert.That(Mesh.Load(Saved("a.msh", mesh.SaveGmsh)).Coordinates, Is.EqualTo(mesh.Coordinates));
    }

    [Test]
    public void OddTagsAndMeshesWithoutRegionsComeBack([Values(-3, 0, int.MaxValue)] int tag)
    {
        var bare = Mesh.FromArrays(
            [(0, 0), (1, 0), (0, 1)],
            [
                [0, 1, 2],
            ]
        );
        Assert.That(Describe(Mesh.Load(Saved("a.msh", bare.SaveGmsh))), Is.EqualTo(Describe(bare)));
        Assert.That(
            Describe(
                Mesh.Load(Saved("a.msh", bare.WithCellRegion(tag, _ => true).WithCellRegion(1, _ => true).SaveGmsh))
            ),
            Is.EquivalentTo(Describe(bare.WithCellRegion(tag, _ => true).WithCellRegion(1, _ => true)))
        );
    }

    private static string[] Describe(Mesh mesh)
    {
        string Cell(int cell) => string.Join(' ', mesh.CellVertices(cell).ToArray());
        return
        [
            .. Enumerable.Range(0, mesh.CellCount).Select(Cell),
            .. mesh.CellRegions.SelectMany(region =>
                mesh.CellsIn(region.Tag).Select(cell => $"{region}: {Cell(cell)}")
            ),
            .. mesh.FacetRegions.SelectMany(region =>
                mesh.SidesIn(region.Tag).Select(side => $"{region}: {string.Join(' ', mesh.Data.SideVertices(side))}")
            ),
        ];
    }
}
