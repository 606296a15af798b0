using FormCompiler.Reliability;

namespace FormCompiler.PartTests;

internal sealed class SlipAndTieTests
{
    [Test]
    public void InclinedPlanesOfSymmetryGiveUniformTension([Values(0, 0.3, 0.785398, 2.5)] double angle)
    {
        var panel = Panel.Loaded(1, "right");
        panel.U.FixNormal(["left", "bottom"], 0);
        var solution = panel.Solve(Turned.Strip(angle));
        var corner = solution[panel.U].At(Turned.By(angle, (2, 1)));
        var expected = Turned.By(angle, (2, -0.25));
        Assert.That(new[] { corner.X, corner.Y }, Is.EqualTo(new[] { expected.X, expected.Y }).Within(1e-12));
        Assert.That(
            solution.Evaluate(panel.U[0].Reaction("left", "bottom")),
            Is.EqualTo(-Math.Cos(angle)).Within(1e-12)
        );
        Assert.That(solution.Notes, Is.Empty);
    }

    [TestCase(3)]
    [TestCase(60)]
    [TestCase(150)]
    public void BothNormalsHoldAtTheTipOfAWedge(double degrees)
    {
        var rim = Turned.By(double.DegreesToRadians(degrees), (1, 0));
        var wedge = Sketch.From((0, 0)).LineTo((1, 0), "cuts").LineTo(rim, "rim").Close("cuts");
        var panel = Panel.Loaded(1, "rim");
        panel.U.FixNormal("cuts", 0);
        var u = panel.Solve(wedge.ToMesh())[panel.U];
        Assert.That(u.At(1, 0).X, Is.EqualTo(0.75).Within(1e-10));
        Assert.That(u.At(0, 0).X, Is.Zero.Within(1e-12));
    }

    [Test]
    public void ACurvedWallMayBePushedOut([Values] DualMethod dual)
    {
        var panel = Panel.Loaded(0);
        panel.Shift = 0.5;
        panel.U.FixNormal(Region.Boundary, panel.Outputs.Opening);
        var mean = panel.Outputs.Stress[0, 0].Mean();
        var result = panel.Solve(Sketch.Disc((3, 1), 2).ToMesh(), mean, 1e-7, new AdaptiveOptions { Dual = dual });
        Assert.That(result.Value, Is.EqualTo(0.125 / 0.75).Within(1e-6));
        Assert.That(result.Solution.Sensitivities(mean)["Shift"], Is.EqualTo(0.5 / 0.75).Within(1e-5));
        Assert.That(result.Notes, Has.Some.Contains("free to turn"));
    }

    [Test]
    public void FrictionOnTheWallStopsADiscFromTurning()
    {
        var panel = Panel.Loaded(0, Region.Boundary);
        panel.Friction = 0.01;
        panel.Traction = new VectorField(point => (-point.Y, point.X));
        panel.U.FixNormal(Region.Boundary, 0);
        Promise.IsKept(panel.Solve(Sketch.Disc((0, 0), 1).ToMesh(), panel.U[1].At(1, 0), 1e-4), 100);
    }

    [Test]
    public void APolygonThatStandsForACircleDoesNotLockAndSaysSo()
    {
        var panel = Panel.Loaded(0, Region.Boundary);
        panel.Friction = 1;
        panel.Traction = new VectorField(point => (-point.Y, point.X));
        panel.U.FixNormal(Region.Boundary, 0);
        var solution = panel.Solve(Sketch.Disc((0, 0), 1).ToMesh(0.15).Straightened());
        Assert.That(solution[panel.U].At(0.5, 0).Y, Is.EqualTo(0.5).Within(0.02));
        Assert.That(solution.Notes.Single(), Does.Contain("taken to be smooth"));
    }

    [Test]
    public void ALaterSlipWallOrTieTakesItsFacetsFromAFix()
    {
        var heat = new Conduction();
        heat.U.Fix(Region.Boundary, point => point.X);
        heat.U.Tie("hole");
        var pierced = Sketch.Rectangle((0, 0), (2, 2)) - Sketch.Disc((1, 1), 0.3, "hole");
        Promise.IsKept(heat.Solve(pierced.ToMesh(), heat.U.At(1.3, 1), 1e-5), 1);

        var panel = Panel.Loaded(1, "right");
        panel.U.Fix(["left", "bottom"], (0, 0));
        panel.U.FixNormal("left", 0);
        panel.U.FixNormal("bottom", 0);
        Assert.That(panel.Solve(Turned.Strip(0))[panel.U].At(2, 0).X, Is.EqualTo(2).Within(1e-12));
    }

    [Test]
    public void ARigidPlatenSpreadsAnUnevenLoad([Values] bool usesMultigrid)
    {
        var panel = Panel.Loaded(0, "right");
        panel.Traction = new VectorField(point => (3 * point.Y * point.Y, 0));
        panel.U.FixNormal(["left", "bottom"], 0);
        panel.U[0].Tie("right");
        var options = new SolveOptions
        {
            LinearSolver = usesMultigrid ? LinearSolver.Multigrid : LinearSolver.Direct,
            Degree = 4,
        };
        var solution = panel.Solve(Turned.Strip(0).Refine().Refine(), options);
        Assert.That(solution[panel.U].At(2, 0.3).X, Is.EqualTo(2).Within(1e-9));
        Assert.That(solution.SolverName, Does.StartWith(usesMultigrid ? "multigrid" : "sparse"));
    }

    [Test]
    public void APlatenMayMeetInclinedPlanesOfSymmetry()
    {
        var section = Sketch.From((0, 0)).LineTo((1, 0.2), "cuts").LineTo((0.3, 1)).Close("cuts");
        var solid = new Solid { Pull = 1 };
        solid.BindRegion("loaded", "front");
        solid.U.FixNormal(["cuts", "back"], 0);
        solid.U[2].Tie("front");
        var corner = solid.Solve(section.Extrude(2).ToMesh())[solid.U].At(1, 0.2, 2);
        Assert.That(new[] { corner.X, corner.Y, corner.Z }, Is.EqualTo(new[] { -0.25, -0.05, 2 }).Within(1e-11));
    }

    [Test]
    public void ATieHoldsInNewtonsMethodAndInTheEstimateOfANorm()
    {
        // u + u³ is linear in x outside the metal, which takes up a quarter of the way.
        var heat = new Conduction { Nonlinearity = 3 };
        heat.U.Fix("left", 0);
        heat.U.Fix("right", 2);
        heat.U.Tie("metal");
        var mesh = Mesh.UnitSquare(4, 2).WithCellRegion("metal", point => point.X is > 0.25 and < 0.5);
        var result = heat.Solve(mesh, heat.U.Mean("metal").Map(u => u + u * u * u), 1e-6);
        Promise.IsKept(result, 10.0 / 3);
        Assert.That(heat.Solve(mesh, tolerance: 0.05).Converged);
    }

    [Test]
    public void ATieThatTouchesAFixedRegionTakesItsValueAndPassesOnItsFlux()
    {
        var heat = new Conduction();
        heat.U.Fix("left", 2);
        heat.U.Fix("right", 0);
        heat.U.Tie("metal");
        var solution = heat.Solve(Mesh.UnitSquare(4, 4).WithCellRegion("metal", point => point.X < 0.5));
        Assert.That(solution[heat.U].At(0.5, 0.3), Is.EqualTo(2).Within(1e-13));
        Assert.That(solution.Evaluate(heat.U.Reaction("left")), Is.EqualTo(4).Within(1e-12));
        Assert.That(solution.Notes.Single(), Does.Contain("all of it has that value"));

        heat.U.Tie("top");
        Assert.That(() => heat.Solve(solution.Mesh), Throws.ArgumentException.With.Message.Contains("to 0 and to 2"));
    }

    [Test]
    public void TheCallersSolverGetsTheSameSolution()
    {
        var panel = Panel.Loaded(1, "right");
        panel.U.FixNormal("left", 0.1);
        panel.U.FixNormal("bottom", 0);
        panel.U[0].Tie("top");
        var mesh = Turned.Strip(0.4);
        var system = panel.Discretise(mesh);
        var start = system.InitialGuess();
        var u = start - system.SolveLinear(system.Jacobian(start), system.Residual(start));
        var own = panel.Solve(mesh);
        Assert.That(system.ToSolution(u)[panel.U].At(1, 1).X, Is.EqualTo(own[panel.U].At(1, 1).X).Within(1e-12));
        Assert.That(system.Residual(system.CoefficientsOf(own)).InfinityNorm(), Is.Zero.Within(1e-12));
    }

    [Test]
    public void ANormalFluxIsFixedInHdiv()
    {
        var seep = new Seep { Inflow = 3 };
        seep.Q.FixNormal("left", seep.Outputs.Outflow);
        seep.Q.FixNormal(["top", "bottom"], 0);
        var solution = seep.Solve(Mesh.UnitSquare(4, 4).WithCellRegion("soil", point => point.X < 0.5));
        Assert.That(solution.Evaluate(seep.P.Max()), Is.EqualTo(1.5).Within(1e-12));
        Assert.That(solution.Evaluate(seep.Q[0].Mean()), Is.EqualTo(3).Within(1e-12));
        Assert.That(solution.Sensitivities(seep.P.Mean())["Inflow"], Is.EqualTo(0.25).Within(1e-12));
    }

    [Test]
    public void WhatCannotBeMeantIsRefused()
    {
        static void Refuses(Action<Panel> hold, string words)
        {
            var panel = Panel.Loaded(0);
            hold(panel);
            var mesh = Mesh.UnitSquare(2, 2)
                .WithFacetRegion("seam", point => point.X == 0.5)
                .WithCellRegion("top", point => point.Y > 0.5);
            Assert.That(() => panel.Solve(mesh), Throws.ArgumentException.With.Message.Contains(words));
        }

        Refuses(panel => panel.U.FixNormal("seam", 1), "no outward normal");
        Refuses(panel => panel.U.FixNormal(Region.At(0, 0), 0), "only a facet has a normal");
        Refuses(panel => panel.U.Tie("top"), "Region.OfCells(\"top\")");
        Refuses(panel => panel.U.Tie("platen"), "\"seam\"");
        Refuses(panel => panel.U.Fix(Region.At(2, 0), (0, 0)), "outside the mesh");
        Assert.That(() => new Seep().Q.Tie("left"), Throws.InvalidOperationException.With.Message.Contains("Lagrange"));
    }
}
