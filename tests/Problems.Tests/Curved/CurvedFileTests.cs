using FormCompiler;
using Problems.Tests.Models;
using Problems.Tests.Output;

namespace Problems.Tests.Curved;

internal sealed class CurvedFileTests : FileTests
{
    // Gmsh 4.8 meshed Files/octant.geo with "gmsh -3 -order N". The first two volumes are what its own Jacobians
    // integrate to. An incomplete cell has nodes on its edges only, and must come as near to the ball as a quadratic
    // one.
    [TestCase("octant-order-2.msh.gz", 0.5227608125, 1e-9)]
    [TestCase("octant-order-5.msh.gz", 0.5235923516, 1e-9)]
    [TestCase("octant-order-4-incomplete.msh.gz", Math.PI / 6, 1e-3)]
    public void GmshsNodesMakeTheGeometry(string name, double expected, double tolerance)
    {
        var mesh = Mesh.Load(Fixture(name));
        var volume = mesh.CellRegions[0].Measure;
        Assert.That(mesh.Notes, Is.Empty);
        Assert.That(volume, Is.EqualTo(expected).Within(tolerance));
        Assert.That(mesh.Refine().Refine(p => p.X > 0.8).CellRegions[0].Measure, Is.EqualTo(volume).Within(1e-13));
        Assert.That(
            Mesh.Load(Saved("again.msh", mesh.SaveGmsh)).CellRegions[0].Measure,
            Is.EqualTo(volume).Within(1e-13)
        );

        var straight = Mesh.LoadStraight(Fixture(name)).CellRegions[0].Measure;
        Assert.That(mesh.Straightened().CellRegions[0].Measure, Is.EqualTo(straight).And.LessThan(0.5));

        var sphere = mesh.WithCurvedBoundary("skin", Shape.Sphere((0, 0, 0), 1)).Refine();
        Assert.That(sphere.CellRegions[0].Measure, Is.EqualTo(Math.PI / 6).Within(1e-9));
    }

    [Test]
    public void APointOfTheTrueSurfaceIsInsideAFilesMesh()
    {
        var survey = new SolidSurvey();
        var field = survey.Solve(Mesh.Load(Fixture("octant-order-2.msh.gz")), new SolveOptions { Degree = 4 })[
            survey.U
        ];
        Assert.That(field.At(0.48, 0.6, 0.64), Is.EqualTo(1).Within(1e-9));
        Assert.That(() => field.At(0.5, 0.62, 0.66), Throws.ArgumentException);
    }

    // A parabola over the unit edge with the height h adds the area 2h/3.
    [Test]
    public void AQuadraticTriangleOfXdmfIsCurved()
    {
        var mesh = Mesh.Load(Xdmf(bulge: 0.15)).WithCellRegion("all", _ => true);
        Assert.That(mesh.CellRegions[0].Measure, Is.EqualTo(0.6).Within(1e-15));
    }

    [Test]
    public void AnInvertedCellIsNamed()
    {
        var path = Xdmf(bulge: -0.3);
        Assert.That(
            () => Mesh.Load(path),
            Throws
                .TypeOf<InvalidDataException>()
                .With.Message.Contains("triangle 0, at")
                .And.Message.Contains("inverted")
        );
        Assert.That(Mesh.LoadStraight(path).CellCount, Is.EqualTo(1));
    }

    [Test]
    public void ASeamAndTheRemovalOfCellsKeepAFilesGeometry()
    {
        static double Wall(double x) => 1 + 0.1 * x * (1 - x);
        var declared = MappedMeshes
            .Of(Mesh.UnitSquare(4, 2), p => (p.X, p.Y * Wall(p.X)))
            .WithCurvedBoundary("top", Shape.FromProjection(p => (p.X, Wall(p.X))));
        var mesh = Mesh.Load(Saved("wall.msh", declared.SaveGmsh));
        var periodic = mesh.WithPeriodicBoundary("left", "right").Refine(p => p.X < 0.3).Refine();
        Assert.That(periodic.CellRegions[0].Measure, Is.EqualTo(1 + 0.1 / 6).Within(1e-14));
        Assert.That(mesh.WithoutCells(p => p.X < 0.5).CellRegions[0].Measure, Is.EqualTo(0.5 + 0.1 / 12).Within(1e-14));
    }

    private string Xdmf(double bulge)
    {
        var text = FormattableString.Invariant(
            $"""
            <Xdmf><Domain><Grid>
              <Topology TopologyType="Triangle_6"><DataItem Dimensions="1 6">2 0 1 5 3 4</DataItem></Topology>
              <Geometry GeometryType="XY">
                <DataItem Dimensions="6 2">0 0 1 0 0 1 0.5 {-bulge} 0.5 0.5 0 0.5</DataItem>
              </Geometry>
            </Grid></Domain></Xdmf>
            """
        );
        return Saved("triangle.xdmf", path => File.WriteAllText(path, text));
    }
}
