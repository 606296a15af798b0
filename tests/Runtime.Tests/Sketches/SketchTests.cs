using FormCompiler;
using FormCompiler.Meshes;
using Runtime.Tests.Meshes;
using static FormCompiler.Sketch;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Sketches;

/// <summary>The areas and names of sketches and of their solids, against closed forms.</summary>
public class SketchTests
{
    private const double Pi = Math.PI;

    private static Sketch Square => Rectangle((0, 0), (1, 1));

    private static Sketch RightHalf => Rectangle((0, -9), (9, 9));

    [Test]
    public void SideBySidePartsKeepTheirOuterSides()
    {
        var mesh = (Square.Named("a") + Rectangle((1, 0), (3, 1)).Named("b")).ToMesh();
        AssertRegions(mesh.CellRegions, ("a", 1), ("b", 2));
        AssertRegions(mesh.FacetRegions, ("left", 1), ("right", 1), ("bottom", 3), ("top", 3));
        Assert.That(VerticesOf(mesh, "left").Select(vertex => vertex.X), Is.All.EqualTo(0));
    }

    [Test]
    public void TheLaterPartLiesOnTopAndItsRimIsAnInterface()
    {
        var mesh = (Square.Named("a") + Disc((1, 0.5), 0.5, "seam").Named("b")).Named("both").ToMesh();
        AssertRegions(mesh.CellRegions, ("a", 1 - Pi / 8), ("b", Pi / 4), ("both", 1 + Pi / 8));
        AssertRegions(mesh.FacetRegions, ("left", 1), ("bottom", 1), ("top", 1), ("seam", Pi));
    }

    [Test]
    public void AnEdgeWithinOneRegionIsGone()
    {
        var slot = Rectangle((0, 0), (2, 1), "flat") + Disc((2, 0.5), 0.5, "round");
        AssertRegions(slot.ToMesh().FacetRegions, ("flat", 5), ("round", Pi / 2));
    }

    [Test]
    public void ACutKeepsGivenNamesButDoesNotExtendTheSides()
    {
        AssertRegions(
            (Square - Rectangle((0.5, 0.5), (2, 2))).ToMesh().FacetRegions,
            ("left", 1),
            ("right", 0.5),
            ("bottom", 1),
            ("top", 0.5)
        );
        AssertRegions((Disc((0, 0), 1, "wall") - Disc((0.5, 0), 0.5, "wall")).ToMesh().FacetRegions, ("wall", 3 * Pi));
    }

    [Test]
    public void AnIntersectionIsInTheRegionsOfBoth()
    {
        var mesh = (Disc((0, 0), 1, "rim").Named("a") & Square.Named("b")).ToMesh();
        AssertRegions(mesh.CellRegions, ("a", Pi / 4), ("b", Pi / 4));
        AssertRegions(mesh.FacetRegions, ("rim", Pi / 2), ("left", 1), ("bottom", 1));
    }

    [Test]
    public void APartCombinedWithItselfIsItself()
    {
        var blob =
            From((1, 0)).SplineTo([(2, 1), (1, 2), (0, 1.5), (1, 0)]).Close() - Ellipse((1, 1), 0.3, 0.1, angle: 1);
        Assert.That(Area(blob + blob), Is.EqualTo(Area(blob)).Within(1e-11));
        Assert.That(Area(blob & blob), Is.EqualTo(Area(blob)).Within(1e-11));
        AssertRefused<InvalidOperationException>(() => (blob - blob).ToMesh(), "empty");
    }

    [Test]
    public void SplinesConvergeToTheCurveThatTheySample()
    {
        double Error(int count)
        {
            Point[] points =
            [
                .. Enumerable
                    .Range(1, count)
                    .Select(k => new Point(Math.Cos(2 * Pi * k / count), Math.Sin(2 * Pi * k / count))),
            ];
            return Math.Abs(Area(From((1, 0)).SplineTo(points).Close()) - Pi);
        }

        Assert.That(Error(16) / Error(32), Is.EqualTo(16).Within(1));

        // The natural spline through these is (3t − t³) / 2 over the first half.
        Assert.That(Area(From((0, 0)).SplineTo([(1, 1), (2, 0)]).Close()), Is.EqualTo(1.25).Within(1e-11));
    }

    [Test]
    public void RoundingAddsAtInnerCornersAndTakesAtOuterOnes()
    {
        var bracket = Rectangle((0, 0), (2, 2), "wall") - Rectangle((1, 1), (3, 3), "wall");
        var piece = 0.04 * (1 - Pi / 4);
        Assert.That(Area(bracket.Rounded(0.2)), Is.EqualTo(3 - 4 * piece).Within(1e-12));
        Assert.That(Area(bracket.Rounded(0.2, corner: (1, 1))), Is.EqualTo(3 + piece).Within(1e-12));
        AssertRegions(
            bracket.Rounded(0.2, (1, 1), "fillet").ToMesh().FacetRegions,
            ("wall", 7.6),
            ("fillet", 0.1 * Pi)
        );
        AssertRegions(Rectangle((0, 0), (3, 1), "wall").Rounded(0.5).ToMesh().FacetRegions, ("wall", 4 + Pi));

        // Between a diameter and the rim, each arc turns by acos(−r / (1 − r)).
        var half = (Disc((0, 0), 1) & RightHalf).Rounded(0.25, boundary: "arcs").ToMesh();
        Assert.That(half.FacetRegions.Named("arcs").Measure, Is.EqualTo(0.5 * Math.Acos(-1.0 / 3)).Within(1e-11));
    }

    [Test]
    public void AnExtrusionHasTheFacesOfItsEdges()
    {
        var mesh = (Square.Named("a") + Ellipse((0.5, 0.5), 0.3, 0.2).Named("b") - Disc((0, 0), 0.2, "notch"))
            .Extrude(2)
            .ToMesh();
        var area = 1 - 0.01 * Pi;
        AssertRegions(mesh.CellRegions, ("a", 2 * (area - 0.06 * Pi)), ("b", 0.12 * Pi));
        AssertRegions(
            mesh.FacetRegions,
            ("left", 1.6),
            ("right", 2),
            ("bottom", 1.6),
            ("top", 2),
            ("notch", 0.2 * Pi),
            ("back", area),
            ("front", area)
        );
        Assert.That(VerticesOf(mesh, "front").Select(vertex => vertex.Z), Is.All.EqualTo(2));
    }

    [TestCase("ball", 4 * Pi / 3, 2 * Pi)]
    [TestCase("cone", Pi / 3, 2 * Pi)]
    [TestCase("horn", 2 * Pi * Pi, 1)]
    [TestCase("rounded ring", 3 * Pi * (1 - 0.16 * (4 - Pi)), 0.5)]
    public void ARevolutionHasItsVolumeAndNoSeam(string name, double fullVolume, double angle)
    {
        var sketch = name switch
        {
            "ball" => Disc((0, 0), 1) & RightHalf,
            "cone" => Polygon([(0, 0), (1, 0), (0, 1)]),
            "horn" => Disc((1, 0), 1),
            _ => Rectangle((1, 0), (2, 1)).Rounded(0.4),
        };
        var mesh = sketch.Named("all").Revolve(angle).ToMesh();
        Assert.That(mesh.CellRegions[0].Measure, Is.EqualTo(fullVolume * angle / (2 * Pi)).Within(1e-8));
        AssertUntangled(mesh.Refine());

        var coveredSides = mesh.Data.Curves.Sum(curve => curve.Sides.Length);
        Assert.That(name != "ball" || coveredSides == mesh.SidesIn(Region.Boundary).Length);
    }

    [Test]
    public void APatchOnAFlatFaceIsRound()
    {
        var mesh = From((0, 0))
            .LineTo((1, 0))
            .LineTo((1, 1))
            .LineTo((0.5, 1))
            .LineTo((0, 1), "patch")
            .Close("axis")
            .Revolve(Pi)
            .ToMesh();
        AssertRegions(mesh.FacetRegions, ("patch", Pi / 8), ("back", 1), ("front", 1));
        Assert.That(Vertices(mesh).Select(vertex => vertex.Z), Is.All.GreaterThanOrEqualTo(0));
    }

    [Test]
    public void MistakesAreRefusedWithTheirPlace()
    {
        AssertRefused<ArgumentException>(() => Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), "crosses", "(0.5, 0.5)");
        AssertRefused<ArgumentException>(() => Polygon([(0, 0), (2, 0), (2, 1), (1, 0), (0, 1)]), "touches", "(1, 0)");
        AssertRefused<ArgumentException>(() => From((0, 0)).LineTo((1, 0)).Close(), "empty");
        AssertRefused<ArgumentException>(() => From((0, 0)).SplineTo([(2, 1), (2, -1), (0, 1)]).Close(), "crosses");
        AssertRefused<ArgumentException>(() => From((1, 0)).ArcTo((0, 2), (0, 0)), "1 and 2 from it");
        AssertRefused<ArgumentException>(() => From((1, 0)).ArcTo((-1, 0), (0, 0)), "two arcs");
        AssertRefused<ArgumentException>(() => Rectangle((0, 0), (1, 0)), "empty");
        AssertRefused<ArgumentException>(() => Disc((0, double.NaN), 1), "finite");
        AssertRefused<ArgumentException>(() => Disc((1e20, 0), 1), "round-off");
        AssertRefused<ArgumentException>(() => Square.Rounded(0.6), "does not fit");
        AssertRefused<ArgumentException>(
            () => (Square - Disc((0.05, 0.05), 0.01)).Rounded(0.4),
            "does not fit",
            "(0, 0)"
        );
        AssertRefused<ArgumentException>(() => Square.Rounded(0.1, (0.9, 1)), "nearest is at (1, 1)");
        AssertRefused<ArgumentException>(() => Square.Revolve(90), "radians");
        AssertRefused<ArgumentException>(() => Square.ToMesh(1e-6), "cells");
        AssertRefused<InvalidOperationException>(() => Disc((0.5, 0), 1).Revolve(), "crosses the y-axis", "(-0.5, ");
        AssertRefused<InvalidOperationException>(
            () => (Square & Disc((5, 5), 1)).ToMesh(),
            "empty",
            "(4, 4) to (6, 6)"
        );
    }

    private static double Area(Sketch sketch) => sketch.Named("all").ToMesh().CellRegions.Named("all").Measure;

    private static void AssertRegions(
        IReadOnlyList<MeshRegion> regions,
        params (string Name, double Measure)[] expected
    )
    {
        Assert.That(regions.Select(region => region.Name), Is.EquivalentTo(expected.Select(region => region.Name)));
        foreach (var (name, measure) in expected)
        {
            Assert.That(regions.Named(name).Measure, Is.EqualTo(measure).Within(1e-9), name);
        }
    }
}
