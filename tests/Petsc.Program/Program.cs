using Ranked;

// Runs the scenarios that it is given. Each rank records what it finds in a file of its own, in the current directory,
// for the tests to judge.
foreach (var scenario in args)
{
    Action run = scenario switch
    {
        "probe" => Probe,
        "serial" => () => Agreement.Run(LinearSolver.Automatic, new Findings(0)),
        "greeting" => () => Greet(Petsc.RankCount),
        "agreement" => () => Agreement.Run(Petsc.Solver(), new Findings(Petsc.Rank)),
        "tolerances" => () => Tolerances.Run(Petsc.Solver(), new Findings(Petsc.Rank)),
        "methods" => () => Methods.Run(new Findings(Petsc.Rank)),
        "recovery" => () => Failures.Recover(new Findings(Petsc.Rank)),
        _ => () => Failures.End(scenario),
    };
    run();
}

static void Greet(int ranks) => Console.WriteLine($"Solving on {ranks} ranks.");

static void Probe()
{
    try
    {
        Petsc.Solver();
    }
    catch (PlatformNotSupportedException error)
    {
        Console.WriteLine(error.Message);
    }
}
