namespace FormCompiler.Reliability;

/// <summary>
/// One problem, solved to three tolerances by each method. A short run, the survey, first finds which errors
/// its coarse meshes have, and the tolerances are chosen among those.
/// </summary>
/// <param name="Seed">The seed from which <see cref="Families"/> draws the problem.</param>
/// <param name="Survey">Each level of the surveys, at a fixed degree and with the automatic one.</param>
/// <param name="Runs">The last level of each run to a tolerance.</param>
internal sealed record Trial(int Seed, Outcome[] Survey, Outcome[] Runs)
{
    // A survey stays on coarse meshes, where estimates are weakest.
    private const int SurveyDofs = 2000;
    private const int SurveyDofsIn1D = SurveyDofs / 10;
    private const int SurveyLevels = 20;

    // So small a share of the goal that a survey ends at its budget, and not at its tolerance.
    private const double SurveyRelativeTolerance = 1e-11;

    // The exact values have about twelve digits, so no tolerance is a smaller share of them than this.
    private const double LeastRelativeTolerance = 1e-10;

    // A run that needs more than this counts as not converged.
    private const int RunDofs = 30 * SurveyDofs;

    public string Family => Families.NameOf(Seed);

    public static Trial Run(int seed)
    {
        var problem = Families.Draw(seed);
        var atFixedDegree = RunSurvey(problem, Method.FixedDegree);
        var withAutomaticDegree = RunSurvey(problem, Method.AutomaticDegree);
        var runs = new List<Outcome>();
        foreach (var method in Method.All)
        {
            foreach (var wanted in Tolerances(method.AdaptsDegree ? withAutomaticDegree : atFixedDegree))
            {
                var tolerance = Math.Max(wanted, LeastRelativeTolerance * Math.Abs(problem.Exact));
                var result = problem.Solve(tolerance, method.Options with { MaxDofs = RunDofs });
                runs.Add(Outcome.Of(result.Levels[^1], problem.Exact, method, result.Converged));
            }
        }

        return new Trial(seed, [.. atFixedDegree, .. withAutomaticDegree], [.. runs]);
    }

    private static Outcome[] RunSurvey(Case problem, Method method)
    {
        var options = method.Options with
        {
            MaxDofs = problem.Mesh.Dimension == 1 ? SurveyDofsIn1D : SurveyDofs,
            MaxLevels = SurveyLevels,
        };
        var result = problem.Solve(SurveyRelativeTolerance * Math.Abs(problem.Exact), options);
        return [.. result.Levels.Select(level => Outcome.Of(level, problem.Exact, method, converged: false))];
    }

    // The tolerances come from true errors alone, so no estimate has a say in its own test. They span what the
    // survey reached: from half its largest error down to twice those of its last two levels.
    private static double[] Tolerances(Outcome[] survey)
    {
        var tight = 2 * survey.TakeLast(2).Max(level => level.Error);
        var loose = Math.Max(survey.Max(level => level.Error) / 2, 4 * tight);
        return [loose, Math.Sqrt(loose * tight), tight];
    }
}
