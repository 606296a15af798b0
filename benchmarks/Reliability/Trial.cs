namespace FormCompiler.Reliability;

/// <summary>One problem, solved to three tolerances by each of some dual methods.</summary>
/// <param name="Seed">Of the problem.</param>
/// <param name="Survey">Each level of a run of the default method up to a small number of dofs.</param>
/// <param name="Runs">The last level of each run to a tolerance.</param>
internal sealed record Trial(int Seed, Outcome[] Survey, Outcome[] Runs)
{
    // A run may take this many times the survey's dofs before it counts as not converged.
    private const int Allowance = 30;

    public string Family => Families.NameOf(Seed);

    public static Trial Run(int seed, int surveyDofs, params DualMethod[] methods)
    {
        var problem = Families.Draw(seed);
        var options = new AdaptiveOptions
        {
            Threads = 1,
            MaxDofs = problem.Mesh.Dimension == 1 ? surveyDofs / 10 : surveyDofs,
        };
        Outcome Judge(Level level, DualMethod method, bool converged) =>
            new(
                method,
                converged,
                Math.Abs(problem.Exact - level.Value),
                level.ErrorBound,
                level.Tolerance,
                level.DofCount
            );

        var survey = problem
            .Solve(1e-11 * Math.Abs(problem.Exact), options with { MaxLevels = 20 })
            .Levels.Select(level => Judge(level, DualMethod.Enriched, false))
            .ToArray();
        var runs = methods
            .SelectMany(
                _ => Tolerances(survey),
                (method, tolerance) =>
                    (
                        Method: method,
                        Result: problem.Solve(
                            tolerance,
                            options with
                            {
                                Dual = method,
                                MaxDofs = Allowance * surveyDofs,
                            }
                        )
                    )
            )
            .Select(run => Judge(run.Result.Levels[^1], run.Method, run.Result.Converged));
        return new Trial(seed, survey, [.. runs]);
    }

    // They come from true errors alone, and span what the survey reached: from its largest error down to twice those of its last levels.
    private static double[] Tolerances(Outcome[] survey)
    {
        var tight = 2 * survey.TakeLast(2).Max(level => level.Error);
        var loose = Math.Max(survey.Max(level => level.Error) / 2, 4 * tight);
        return [loose, Math.Sqrt(loose * tight), tight];
    }
}

/// <summary>What a level claimed, beside its true error.</summary>
internal sealed record Outcome(
    DualMethod Method,
    bool Converged,
    double Error,
    double Bound,
    double Tolerance,
    int Dofs
)
{
    public bool BreaksPromise => Converged && Error > Tolerance;

    public bool ExceedsBound => Error > Bound;
}
