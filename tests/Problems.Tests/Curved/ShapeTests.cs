using FormCompiler;
using Problems.Tests.Models;
using Problems.Tests.Output;

namespace Problems.Tests.Curved;

internal sealed class ShapeTests : FileTests
{
    private static readonly Dictionary<string, (Func<Mesh> Mesh, double Volume)> Solids = new()
    {
        ["ellipsoid"] = (Ellipsoid, 4 * Math.PI / 3 * 1.2 * 0.9),
        ["cone"] = (HollowCone, Math.PI / 4 * (19.0 / 3 - 1)),

        // By Pappus's rule: the section is a rectangle of 1 by 1.2 and a segment of the unit circle.
        ["torus"] = (RoundedRing, Math.PI / 2 * (1.2 * 2.3 + 2 * (Math.Asin(0.6) - 0.48) + 2.0 / 3 * 0.216)),
    };

    [Test]
    public void AnEllipseHasItsAreaAndPerimeter([Values(0, 0.7)] double angle)
    {
        var (sine, cosine) = Math.SinCos(angle);
        var mesh = MappedMeshes
            .Of(RoundMeshes.Diamond(2, (2, 1)), p => (3 + cosine * p.X - sine * p.Y, sine * p.X + cosine * p.Y))
            .WithCurvedBoundary("skin", Shape.Ellipse((3, 0), 2, 1, angle))
            .Refine()
            .Refine();
        Assert.That(mesh.CellRegions[0].Measure, Is.EqualTo(2 * Math.PI).Within(1e-9));
        Assert.That(mesh.FacetRegions[0].Measure, Is.EqualTo(9.688448220547675).Within(1e-9));
    }

    [Test]
    public void ASolidHasItsVolumeAndKeepsItsShapeInAFile([Values("ellipsoid", "cone", "torus")] string name)
    {
        var (create, volume) = Solids[name];
        var survey = new SolidSurvey();
        var loaded = survey.LoadSolution(Saved("a.solution", survey.Solve(create()).Save));
        Assert.That(loaded.Mesh.Refine().CellRegions[0].Measure, Is.EqualTo(volume).Within(1e-9));
    }

    [Test]
    public void BadShapesAreRefused()
    {
        Assert.That(() => Shape.Ellipse((0, 0), 1, 0), Throws.ArgumentException.With.Message.Contains("positive"));
        Assert.That(
            () => Shape.Cone((0, 0, 0), (0, 0, 1), 30),
            Throws.ArgumentException.With.Message.Contains("radians")
        );
        Assert.That(
            () => Shape.Torus((0, 0, 0), (0, 0, 0), 2, 1),
            Throws.ArgumentException.With.Message.Contains("axis")
        );
        Assert.That(
            () => Mesh.UnitSquare(1, 1).WithCurvedBoundary("top", Shape.Ellipsoid((0, 0, 0), 1, 1, 1)),
            Throws.ArgumentException.With.Message.Contains("tetrahedra")
        );
    }

    private static Mesh Ellipsoid() =>
        RoundMeshes
            .Diamond(3, (1.2, 1, 0.9))
            .WithCurvedBoundary("skin", Shape.Ellipsoid((0, 0, 0), 1.2, 1, 0.9))
            .Refine();

    // A quarter of a tube from z = 0 to 1, whose outer radius grows from 2 to 3.
    private static Mesh HollowCone() =>
        MappedMeshes
            .Of(Mesh.UnitCube(1, 3, 1), p => RoundMeshes.Polar(1 + p.X * (1 + p.Z), p.Y, p.Z))
            .WithCurvedBoundary("left", Shape.Cylinder((0, 0, 0), (0, 0, 1), 1))
            .WithCurvedBoundary("right", Shape.Cone((0, 0, -2), (0, 0, 5), Math.PI / 4));

    // A quarter of a ring from z = −0.6 to 0.6, between a cylinder and the outside of a torus.
    private static Mesh RoundedRing()
    {
        static Point Place(Point p) => RoundMeshes.Polar(1.8 + p.X * (0.2 + Math.Sqrt(1 - p.Z * p.Z)), p.Y, p.Z);
        return MappedMeshes
            .Of(Mesh.Box((0, 0, -0.6), (1, 1, 0.6), 1, 4, 2), Place)
            .WithCurvedBoundary("left", Shape.Cylinder((0, 0, 0), (0, 0, 1), 1.8))
            .WithCurvedBoundary("right", Shape.Torus((0, 0, 0), (0, 0, 1), 2, 1));
    }
}
