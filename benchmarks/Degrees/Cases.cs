namespace FormCompiler.Degrees;

/// <summary>A problem with its first mesh, its goal, and a loose and a tight tolerance.</summary>
internal sealed record Case(string Name, IProblem Problem, Mesh Mesh, Goal Goal, double Loose, double Tight);

internal static class Cases
{
    public static IEnumerable<Case> All()
    {
        var square = Mesh.UnitSquare(4, 4);
        var nonlinear = new NonlinearPoisson();
        nonlinear.U.Fix("left", 0);
        yield return new("smooth", nonlinear, square, nonlinear.Goals.Total, 1e-6, 1e-11);

        var ell = Mesh.Rectangle((-1, -1), (1, 1), 4, 4).WithoutCells(p => p.X > 0 && p.Y < 0);
        var membrane = new PlaneDiffusion();
        membrane.U.Fix(Region.Boundary, 0);
        yield return new("corner", membrane, ell, membrane.Goals.Total, 1e-5, 1e-10);

        var layer = new PlaneDiffusion { Conductivity = 1e-4, Decay = 1 };
        layer.U.Fix(Region.Boundary, 0);
        yield return new("layer", layer, square, layer.Goals.Total, 1e-4, 1e-8);

        var inclusion = new Composite
        {
            Conductivity = new ScalarField(p => double.Hypot(p.X - 0.45, p.Y - 0.55) < 0.3 ? 10 : 1),
        };
        inclusion.U.Fix("left", 0);
        yield return new("rough-coefficient", inclusion, square, inclusion.Goals.Total, 3e-3, 3e-4);

        var checkerboard = new Composite { Conductivity = new ScalarField(p => p.X < 0.5 == p.Y < 0.5 ? 10 : 1) };
        checkerboard.U.Fix("left", 0);
        yield return new("checkerboard", checkerboard, square, checkerboard.Goals.Total, 1e-4, 1e-7);

        var darcy = new Darcy();
        yield return new("mixed-corner", darcy, ell, darcy.Goals.Total, 1e-4, 1e-8);

        var channel = new Channel();
        channel.U.Fix("walls", (0, 0));
        yield return new("flow", channel, Load("channel.msh"), channel.Goals.Outflux, 1e-4, 1e-7);

        var flow = new Flow();
        flow.U.Fix("inflow", p => (1.2 * p.Y * (0.41 - p.Y) / (0.41 * 0.41), 0));
        flow.U.Fix(["walls", "cylinder"], (0, 0));
        var cylinder = Load("cylinder.msh").WithCurvedBoundary("cylinder", Shape.Circle((0.2, 0.2), radius: 0.05));
        yield return new("curved-flow", flow, cylinder, -500 * flow.U[0].Reaction("cylinder"), 1e-3, 1e-7);

        yield return new("disc", membrane, Ball(dimension: 2), membrane.Goals.Total, 1e-5, 1e-12);

        var solid = new SolidDiffusion();
        solid.U.Fix(Region.Boundary, 0);
        yield return new("ball-3d", solid, Ball(dimension: 3), solid.Goals.Total, 1e-4, 1e-7);
        yield return new("cube-3d", solid, Mesh.UnitCube(2, 2, 2), solid.Goals.Total, 1e-5, 1e-7);

        var fichera = Mesh.Box((-1, -1, -1), (1, 1, 1), 2, 2, 2).WithoutCells(p => p.X > 0 && p.Y > 0 && p.Z > 0);
        yield return new("corner-3d", solid, fichera, solid.Goals.Total, 3e-3, 2e-4);

        var beam = new Cantilever();
        beam.U.Fix("left", (0, 0, 0));
        yield return new("elasticity-3d", beam, Mesh.Box((0, 0, 0), (4, 1, 1), 4, 1, 1), beam.Goals.Sag, 1, 0.1);
    }

    private static Mesh Load(string name) => Mesh.Load(Path.Combine(AppContext.BaseDirectory, "meshes", name));

    /// <summary>The unit disc or ball, refined once from a cell in each quadrant or octant.</summary>
    private static Mesh Ball(int dimension)
    {
        Point[] vertices = [(0, 0, 0), (1, 0, 0), (-1, 0, 0), (0, 1, 0), (0, -1, 0), (0, 0, 1), (0, 0, -1)];
        var cells = new List<int[]>();
        for (var signs = 0; signs < 1 << dimension; signs++)
        {
            cells.Add([0, .. Enumerable.Range(0, dimension).Select(axis => 1 + 2 * axis + (signs >> axis & 1))]);
        }

        var shape = dimension == 2 ? Shape.Circle((0, 0), 1) : Shape.Sphere((0, 0, 0), 1);
        return Mesh.FromArrays(vertices, cells).WithCurvedBoundary(Region.Boundary, shape).Refine();
    }
}
