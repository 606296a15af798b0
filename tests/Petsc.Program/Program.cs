using Ranked;

// Runs one scenario. Each rank records what it finds in a file of its own, in the current directory, for the tests to judge.
switch (args[0])
{
    case "probe":
        try
        {
            Petsc.Solver();
        }
        catch (PlatformNotSupportedException error)
        {
            Console.WriteLine(error.Message);
        }

        break;
    case "serial":
        Agreement.Run(LinearSolver.Automatic, new Findings(0));
        break;
    case "solves":
        var findings = new Findings(Petsc.Rank);
        Console.WriteLine($"Solving on {Petsc.RankCount} ranks.");
        Agreement.Run(Petsc.Solver(), findings);
        Tolerances.Run(Petsc.Solver(), findings);
        Methods.Run(findings);
        Failures.Recover(findings);
        break;
    default:
        Failures.End(args[0]);
        break;
}
