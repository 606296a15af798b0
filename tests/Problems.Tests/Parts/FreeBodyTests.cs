using FormCompiler.Reliability;

namespace FormCompiler.PartTests;

/// <summary>Bodies that are free, or held at points and on edges.</summary>
internal sealed class FreeBodyTests
{
    [Test]
    public void AFreeBodyStretchesAboutItsCentre([Values(0, 1e4)] double offset, [Values(2, 7)] int degree)
    {
        var panel = Panel.Loaded(1, "left", "right");
        var solution = panel.Solve(
            Mesh.Rectangle((offset, 0), (offset + 4, 1), 5, 2),
            new SolveOptions { Degree = degree }
        );
        var corner = solution[panel.U].At(offset + 4, 1);
        Assert.That(new[] { corner.X, corner.Y }, Is.EqualTo(new[] { 2, -0.125 }).Within(1e-8));
    }

    [Test]
    public void AFreeTubeKeepsThePromiseInSpace()
    {
        var solid = new Solid { Pull = -1 };
        var ring = Sketch.Disc((0, 0), 2, "outside") - Sketch.Disc((0, 0), 1, "loaded");
        Promise.IsKept(solid.Solve(ring.Extrude(0.5).ToMesh(), solid.Outputs.VonMises.Mean("outside"), 5e-3), 2.0 / 3);
    }

    [Test]
    public void CellsOfHigherOrderThanTheElementsMayBeFreeToo()
    {
        var path = Path.Combine(TestContext.CurrentContext.WorkDirectory, "free ellipse.msh");
        Sketch.Ellipse((0, 0), 2, 1, "loaded").ToMesh().SaveGmsh(path);
        var panel = Panel.Loaded(1, "loaded");
        var u = panel.Solve(Mesh.Load(path))[panel.U].At(1, 0.5);
        File.Delete(path);
        Assert.That(new[] { u.X, u.Y }, Is.EqualTo(new[] { 0.75, 0.375 }).Within(1e-3));
    }

    [Test]
    public void ABodyOnAnInclinedWallSlidesFreelyOnlyWithoutWeight()
    {
        var panel = Panel.Loaded(1, "top");
        panel.U.FixNormal("bottom", 0);
        var mesh = Turned.Strip(0.5);
        Assert.That(panel.Solve(mesh)[panel.U].At(Turned.By(0.5, (1, 1))).Y, Is.EqualTo(Math.Cos(0.5)).Within(1e-12));

        // The weight is 2, and its part along the wall is 2 sin 0.5.
        panel.Weight = 1;
        Assert.That(
            () => panel.Solve(mesh),
            Throws.InstanceOf<SolveException>().With.Message.Contains("net force of (-0.8415, -0.4597)")
        );
    }

    [Test]
    public void ANetMomentIsRefused()
    {
        var panel = Panel.Loaded(0, "left", "right");
        panel.Traction = VectorField.ByRegion(("left", (0, -1)), ("right", (0, 1)));
        Assert.That(
            () => panel.Solve(Turned.Strip(0)),
            Throws
                .InstanceOf<SolveException>()
                .With.Message.Contains("force of (0, 0) and a net moment of 2 about (1, 0.5)")
        );
        Assert.That(
            () => new Balloon { Twist = 0.01 }.Solve(Turned.Strip(0)),
            Throws.InstanceOf<SolveException>().With.Message.Contains("net moment of 0.02")
        );
    }

    [Test]
    public void AFreeBodyMayStretchFar()
    {
        // The stretch s of this material has s (s² − 1) / 2 as its pull.
        var balloon = new Balloon { Pull = 1.2 * 0.44 / 2 };
        var u = balloon.Solve(Turned.Strip(0))[balloon.U].At(2, 1);
        Assert.That(new[] { u.X, u.Y }, Is.EqualTo(new[] { 0.2, 0 }).Within(1e-10));
    }

    [Test]
    public void APinNeedNotBeAtAVertex()
    {
        var panel = Panel.Loaded(1, "left", "right");
        panel.U.Fix(Region.At(0.123, 0.456), (0, 0));
        panel.U[1].Fix(Region.At(1.77, 0), 0.114);
        var result = panel.Solve(Turned.Strip(0), panel.U[0].At(2, 1), 1e-9);
        Assert.That(result.Value, Is.EqualTo(1.877).Within(1e-11));
        Assert.That(result.Converged);
        Assert.That(result.Notes, Is.Empty);
    }

    [Test]
    public void PinsThatCarryLoadHaveFiniteReactionsAndNoFiniteDeflection([Values(0, 0.137)] double inset)
    {
        var beam = Panel.Loaded(0);
        beam.Weight = 1;
        var roller = Region.At(4 - inset, 0);
        beam.U.Fix(Region.At(0, 0), (0, 0));
        beam.U[1].Fix(roller, 0);
        var mesh = Mesh.Rectangle((0, 0), (4, 1), 8, 2).WithFacetRegion("middle", point => point.X == 2);
        var reaction = 8 / (4 - inset);
        Assert.That(beam.Solve(mesh).Evaluate(beam.U[1].Reaction(roller)), Is.EqualTo(reaction).Within(1e-10));

        var shear = beam.Solve(mesh, beam.Outputs.Stress[0, 1].Integral("middle"), 1e-3);
        Promise.IsKept(shear, reaction - 2);
        Assert.That(
            shear.Notes,
            Has.Some.Contains("support of u at (0, 0) carries load").And.Some.Contains("singular")
        );

        var sag = beam.Solve(mesh, beam.U[1].At(2, 0.5), 10);
        Assert.That(sag.StopReason, Is.EqualTo(StopReason.Unbounded), sag.ToString);
        Assert.That(sag.Summary, Does.Contain("carries load on no area"));
    }

    [Test]
    public void ASupportThatIsNotNeededNeverConverges()
    {
        var heat = new Conduction { Source = new(1) };
        heat.U.Fix(Region.Boundary, 0);
        heat.U.Fix(Region.At(0.5, 0.5), 0);
        var result = heat.Solve(Mesh.UnitSquare(4, 4), heat.U.Mean(), 1e-3);
        Assert.That(result.StopReason, Is.EqualTo(StopReason.Unbounded), result.ToString);
        Assert.That(result.Location.Value.X, Is.EqualTo(0.5).Within(1e-5));
    }

    [Test]
    public void APointBearsLoadOnALine()
    {
        var wire = new Wire();
        wire.U.Fix(Region.At(0.3), 0);
        var result = wire.Solve(Mesh.UnitInterval(10), wire.U.Max(), 1e-6);
        Promise.IsKept(result, 0.245);
        Assert.That(result.Notes, Is.Empty);
    }

    [Test]
    public void AnEdgeIsHeldAllAlongAndStaysSoWhenRefined()
    {
        var solid = new Solid { Pull = 1 };
        solid.BindRegion("loaded", "left", "right");
        solid.U[0].Fix("hinge", 0);
        solid.U[1].Fix("hinge", 0);
        solid.U[1].Fix("roller", 0);
        var mesh = Mesh.UnitCube(2, 2, 2)
            .WithCurveRegion("hinge", point => point.X + point.Y == 0)
            .WithCurveRegion("roller", point => point is { X: 1, Y: 0 })
            .Refine();
        var solution = solid.Solve(mesh);
        Assert.That(solution[solid.U].At(1, 1, 0.5).X, Is.EqualTo(1).Within(1e-11));
        Assert.That(solution.Notes, Is.Empty);

        solid.BindRegion("loaded", "top");
        var loaded = solid.Solve(mesh);
        Assert.That(loaded.Evaluate(solid.U[1].Reaction("roller")), Is.EqualTo(-0.5).Within(1e-10));
        Assert.That(loaded.Notes, Has.Some.Contains("\"roller\" carries load"));
    }

    [Test]
    public void TheVerticesOfAFileMayBeHeld()
    {
        var path = Path.Combine(TestContext.CurrentContext.WorkDirectory, "pinned.inp");
        File.WriteAllText(
            path,
            "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*ELEMENT,TYPE=CPS3\n1,1,2,3\n2,1,3,4\n*NSET,NSET=pins\n1,3\n"
        );
        var mesh = Mesh.Load(path).Refine();
        File.Delete(path);
        var panel = Panel.Loaded(1, Region.Boundary);
        panel.U.Fix("pins", point => (0.75 * point.X, 0.75 * point.Y));
        Assert.That(panel.Solve(mesh)[panel.U].At(1, 0).X, Is.EqualTo(0.75).Within(1e-12));
    }
}
