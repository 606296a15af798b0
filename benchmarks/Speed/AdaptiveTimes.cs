using System.Diagnostics;
using FormCompiler;

namespace Benchmarks;

/// <summary>Whole adaptive solves. Each is the first call in its process, so JIT time counts.</summary>
internal static class AdaptiveTimes
{
    public static void PrintSolve(string name, double tolerance, DualMethod method)
    {
        var (mesh, exact, solve) = Harness.Chosen([name], ["nonlinear-poisson", "lshape-3d", "channel"]).Single() switch
        {
            "nonlinear-poisson" => (
                Mesh.UnitSquare(4, 4),
                NonlinearPoisson.ExactMean,
                Solver<NonlinearPoisson>(problem => problem.Goals.Mean)
            ),
            "lshape-3d" => (
                Harness.Load("lshape-3d.msh"),
                LShape.ExactLeftFace,
                Solver<LShape>(problem => problem.Goals.LeftFace)
            ),
            _ => (Harness.Load("channel.msh"), Channel.ExactOutflux, Solver<Channel>(problem => problem.Goals.Outflux)),
        };
        AdaptiveResult result = null!;
        var seconds = Harness.Seconds(() => result = solve(mesh, tolerance, new AdaptiveOptions { Dual = method }));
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
                seconds = Math.Round(seconds, 3),
                phases = result.Times.ToString(),
            }
        );
    }

    /// <summary>P1 Poisson, adapted until a level has at least the given number of dofs.</summary>
    public static void PrintScale(int dimension, int dofs, DualMethod method)
    {
        var (mesh, solve) =
            dimension == 2
                ? (
                    Mesh.UnitSquare(4, 4).WithoutCells(point => point.X > 0.5 && point.Y > 0.5),
                    Solver<SquareP1>(problem => problem.Goals.Mean)
                )
                : (Harness.Load("lshape-3d.msh"), Solver<LShape>(problem => problem.Goals.LeftFace));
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

        var result = solve(
            mesh,
            1e-10,
            new AdaptiveOptions
            {
                Dual = method,
                MaxDofs = int.MaxValue,
                Progress = Record,
                CancellationToken = enough.Token,
            }
        );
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

    private static Func<Mesh, double, AdaptiveOptions, AdaptiveResult> Solver<TProblem>(Func<TProblem, Goal> goal)
        where TProblem : IProblem, new() =>
        (mesh, tolerance, options) =>
        {
            var problem = new TProblem();
            return problem.Solve(mesh, goal(problem), tolerance, options);
        };
}
