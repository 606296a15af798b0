using FormCompiler.Algebra;
using FormCompiler.Problems;
using FormCompiler.Solvers;

namespace FormCompiler.Estimation;

/// <summary>Estimates the errors of goals that are made of eigenvalues.</summary>
internal sealed class ModeEstimator(EigenvalueGoals values)
{
    private readonly Dictionary<Spectrum, ModeErrors> _errors = new(ReferenceEqualityComparer.Instance);

    /// <summary>The estimate of a goal. Its mode and dual are those of the goal's first eigenvalue.</summary>
    public Estimate Of(Goal goal)
    {
        var (value, slopes) = values.Linearise(goal);
        if (!slopes.TrueForAll(term => double.IsFinite(term.Slope)))
        {
            throw DualProblem.NoFiniteSlope(goal);
        }

        var terms = slopes.ConvertAll(term => (term.Slope, Estimate: Of((EigenvalueGoal)term.Part)));
        double Signed(Func<Estimate, double> part) => terms.Sum(term => term.Slope * part(term.Estimate));
        double Size(Func<Estimate, double> part) => terms.Sum(term => Math.Abs(term.Slope) * part(term.Estimate));

        var first = terms[0].Estimate;
        var indicators = new double[first.Indicators.Length];
        foreach (var (slope, estimate) in terms)
        {
            Vectors.AddScaled(indicators, Math.Abs(slope), estimate.Indicators);
        }

        return new Estimate(value, Signed(part => part.Error), indicators, first.Dual)
        {
            Mode = first.Mode,
            QuadratureUncertainty = Size(part => part.QuadratureUncertainty),
            CutCellUncertainty = Size(part => part.CutCellUncertainty),
            RivalUncertainty = Size(part => part.RivalUncertainty),
            LoadedSupports = [.. terms.SelectMany(term => term.Estimate.LoadedSupports)],
            SupportUncertainty = Size(part => part.SupportUncertainty),
            Inconsistency = Signed(part => part.Inconsistency),
            RoundOff = Size(part => part.RoundOff) + Vectors.Epsilon * Math.Abs(value),
        };
    }

    private Estimate Of(EigenvalueGoal part)
    {
        var spectrum = values.SpectrumOf(part);
        if (!_errors.TryGetValue(spectrum, out var errors))
        {
            errors = new ModeErrors(spectrum);
            _errors[spectrum] = errors;
        }

        return errors.Of(part.Index);
    }
}
