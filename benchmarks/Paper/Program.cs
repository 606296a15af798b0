// The three experiments of Rognes and Logg, by their own algorithm, as tables and figures.
using FormCompiler;
using Paper;

var folder = args.Length > 0 ? args[0] : "artifacts/paper";
var block = new LShape();
var solid = new Elasticity();
var flow = new Channel();

Experiment[] experiments =
[
    new(
        "poisson",
        "Poisson on an L-shaped block",
        Run(block, Load("lshape-3d.msh"), block.Goals.LeftFace, 1e-3),
        LShape.ExactLeftFace
    ),
    new(
        "elasticity",
        "Weakly symmetric elasticity",
        Run(solid, Mesh.UnitSquare(4, 4), solid.Goals.Shear, 1e-4),
        Elasticity.ExactShear
    ),
    new(
        "channel",
        "Navier-Stokes in a channel",
        Run(flow, Load("channel.msh"), flow.Goals.Outflux, 1e-6),
        Channel.ExactOutflux
    ),
];
foreach (var experiment in experiments)
{
    experiment.Print();
    experiment.Draw(folder);
}

var uniform = experiments[^1] with
{
    Title = "The channel, refined uniformly",
    Result = Run(flow, Load("channel.msh"), flow.Goals.Outflux, 1e-6, Marking.Uniform),
};
uniform.Print();
experiments[^1].DrawBeside(uniform, folder);
Console.WriteLine($"The figures are in {Path.GetFullPath(folder)}");

static Mesh Load(string name) => Mesh.Load(Path.Combine(AppContext.BaseDirectory, "meshes", name));

static AdaptiveResult Run(
    IProblem problem,
    Mesh mesh,
    Goal goal,
    double tolerance,
    Marking marking = Marking.Dorfler
) =>
    problem.Solve(
        mesh,
        goal,
        tolerance,
        new AdaptiveOptions
        {
            Dual = DualMethod.Extrapolated,
            Marking = marking,
            MaxDofs = 150_000,
            MaxDegree = 0,
        }
    );
