using System.Diagnostics;
using FormCompiler;

namespace Benchmarks;

/// <summary>Whole adaptive solves. Each is the first call in its process, so JIT time counts.</summary>
internal static class AdaptiveTimes
{
    // So small that the scale benchmark ends at its number of dofs, and not at its tolerance.
    private const double UnreachedTolerance = 1e-10;

    private static readonly Dictionary<string, Func<(Mesh Mesh, Solver Solve, double Exact)>> Cases = new()
    {
        ["nonlinear-poisson"] = () =>
            (Mesh.UnitSquare(4, 4), For<NonlinearPoisson>(problem => problem.Goals.Mean), NonlinearPoisson.ExactMean),
        ["lshape-3d"] = () =>
            (Harness.Load("lshape-3d.msh"), For<LShape>(problem => problem.Goals.LeftFace), LShape.ExactLeftFace),
        ["channel"] = () =>
            (Harness.Load("channel.msh"), For<Channel>(problem => problem.Goals.Outflux), Channel.ExactOutflux),
    };

    private delegate AdaptiveResult Solver(Mesh mesh, double tolerance, AdaptiveOptions options);

    public static void PrintSolve(string name, double tolerance, DualMethod method)
    {
        var (mesh, solve, exact) = Cases[Harness.Chosen([name], Cases.Keys).Single()]();
        var clock = Stopwatch.StartNew();
        // The peer stays at the declared degrees, so we do too.
        var options = new AdaptiveOptions { Dual = method, MaxDegree = 0 };
        var result = solve(mesh, tolerance, options);
        clock.Stop();
        Harness.Print(
            new
            {
                @case = name,
                tolerance,
                method = method.ToString(),
                converged = result.Converged,
                value = result.Value,
                error = exact - result.Value,
                dofs = result.Solution.DofCount,
                levels = result.Levels.Count,
                seconds = Math.Round(clock.Elapsed.TotalSeconds, 3),
                phases = result.Times.ToString(),
                threads = options.Threads,
                solver = result.SolverName,
            }
        );
    }

    /// <summary>P1 Poisson, adapted until a level has at least the given number of dofs.</summary>
    public static void PrintScale(int dimension, int dofs, DualMethod method)
    {
        var (mesh, solve) = LShapeIn(dimension);
        using var enough = new CancellationTokenSource();
        var levels = new List<object>();
        void Record(Level level)
        {
            levels.Add(
                new
                {
                    dofs = level.DofCount,
                    seconds = Math.Round(level.Elapsed.TotalSeconds, 2),
                    peak_mb = Process.GetCurrentProcess().PeakWorkingSet64 / 1_000_000,
                }
            );
            if (level.DofCount >= dofs)
            {
                enough.Cancel();
            }
        }

        var options = new AdaptiveOptions
        {
            Dual = method,
            MaxDofs = int.MaxValue,
            Progress = Record,
            CancellationToken = enough.Token,
        };
        var result = solve(mesh, UnreachedTolerance, options);
        Harness.Print(
            new
            {
                dimension,
                method = method.ToString(),
                levels,
                phases = result.Times.ToString(),
            }
        );
    }

    private static (Mesh Mesh, Solver Solve) LShapeIn(int dimension)
    {
        if (dimension == 2)
        {
            var threeQuarters = Mesh.UnitSquare(4, 4).WithoutCells(point => point.X > 0.5 && point.Y > 0.5);
            return (threeQuarters, For<SquareP1>(problem => problem.Goals.Mean));
        }

        return (Harness.Load("lshape-3d.msh"), For<LShape>(problem => problem.Goals.LeftFace));
    }

    // The solver creates the problem itself, so that this too is timed.
    private static Solver For<TProblem>(Func<TProblem, Goal> goalOf)
        where TProblem : IProblem, new() =>
        (mesh, tolerance, options) =>
        {
            var problem = new TProblem();
            return problem.Solve(mesh, goalOf(problem), tolerance, options);
        };
}
