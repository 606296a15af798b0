using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Derives every kernel from the residual and the goals. An integrand is factored as F = Σ fₐ vₐ over the jets vₐ of
/// the test functions. The Jacobian is ∂fₐ/∂u_b, and the adjoint is the same with a and b exchanged.
/// </summary>
internal sealed class KernelDerivation
{
    private readonly LoweredProblem _problem;
    private readonly Pullback _pullback;
    private readonly DegreeEstimator _degrees;
    private readonly Unrolling _unrolling;

    private KernelDerivation(LoweredProblem problem)
    {
        Element ElementOf(Unknown unknown) => Element.Get(unknown.Family, problem.Dimension, unknown.Degree);
        Element[] elements = [.. problem.Unknowns.Select(ElementOf)];
        _problem = problem;
        _pullback = new Pullback(problem, elements);
        _degrees = new DegreeEstimator(elements);
        _unrolling = new Unrolling(problem, elements, _degrees);
    }

    public static DerivedProblem Derive(LoweredProblem problem) => new KernelDerivation(problem).Derive();

    private static List<KernelOutput> Factors(Node integrand, SymbolKind kind)
    {
        var jets = Traversal.Symbols([integrand], kind);
        var factors = Differentiation.Gradient(integrand, jets);
        return [.. jets.Select((jet, i) => new KernelOutput(jet.Symbol.ToJet(), Jet.None, factors[i]))];
    }

    private static List<KernelOutput> Jacobian(List<KernelOutput> factors)
    {
        var values = factors.ConvertAll(factor => factor.Value);
        var entries = new List<KernelOutput>();
        foreach (var trial in Traversal.Symbols(values, SymbolKind.Unknown))
        {
            var column = Differentiation.WithRespectTo(trial, values);
            for (var row = 0; row < factors.Count; row++)
            {
                entries.Add(new KernelOutput(factors[row].Test, trial.Symbol.ToJet(), column[row]));
            }
        }

        return KernelOutput.Unify(entries);
    }

    // A derivative uses the value's own rule, or Newton's method would not converge quadratically. It takes another
    // only if that is exact for it, and a larger one only if the value is integrated exactly too.
    private static KernelGraph DerivativeKernel(
        List<KernelOutput> outputs,
        DegreeEstimate own,
        DegreeEstimate ofValue,
        Measure measure
    )
    {
        var naturalDegree = own.IsExact ? own.Degree : ofValue.Degree;
        var degree = ofValue.IsExact ? naturalDegree : Math.Min(ofValue.Degree, naturalDegree);
        return new KernelGraph(outputs, measure.Degree ?? degree, naturalDegree);
    }

    private DerivedProblem Derive()
    {
        // The factors of an energy's first variation are its derivatives with respect to the unknowns' own jets.
        var variedKind = _problem.IsEnergy ? SymbolKind.Unknown : SymbolKind.Test;
        var terms = _problem.Equation.TermsByMeasure();
        var factors = terms.ConvertAll(term => Factors(term.Integrand, variedKind));
        var integrals = terms.Zip(factors, ResidualIntegral).ToList();
        var goals = _problem.Goals.Select(Goal).ToList();
        return new DerivedProblem(
            _problem,
            _degrees,
            new DerivedForm(_problem.Equation.Name, integrals),
            goals,
            IsLinear: factors.TrueForAll(EquationStructure.IsAffineInUnknowns),
            IsSymmetric: _problem.IsEnergy
                || integrals.TrueForAll(integral => EquationStructure.IsSymmetric(integral.Derivative.Outputs))
        );
    }

    private DerivedForm Goal(LoweredForm goal) => new(goal.Name, goal.TermsByMeasure().ConvertAll(GoalIntegral));

    private DerivedIntegral ResidualIntegral(Term term, List<KernelOutput> factors) =>
        Integral(term, factors, Jacobian(factors));

    private DerivedIntegral GoalIntegral(Term term) =>
        Integral(term, [new(Jet.None, Jet.None, term.Integrand)], Factors(term.Integrand, SymbolKind.Unknown));

    private DerivedIntegral Integral(Term term, List<KernelOutput> physicalValue, List<KernelOutput> physicalDerivative)
    {
        var measure = term.Measure;
        var isPoint = measure.Kind == MeasureKind.Point;
        var valueOutputs = _pullback.Outputs(physicalValue, measure.Kind);
        var derivativeOutputs = _pullback.Outputs(physicalDerivative, measure.Kind);

        var estimate = _degrees.Estimate(valueOutputs);
        var value = new KernelGraph(valueOutputs, measure.Degree ?? estimate.Degree, estimate.Degree);
        var derivative = DerivativeKernel(derivativeOutputs, _degrees.Estimate(derivativeOutputs), estimate, measure);

        var probes = Probes.Of(term.Integrand, _problem.Origins);
        var unrolled = measure.Kind == MeasureKind.Cell ? _unrolling.ElementMatrix(derivative) : null;
        var physicalSensitivity = ParameterDerivatives.Of(physicalValue, measure, _problem.Parameters);
        var sensitivity = value with { Outputs = _pullback.Outputs(physicalSensitivity, measure.Kind) };
        var probeValues = _pullback.Values(probes.ConvertAll(probe => probe.Value), measure.Kind);
        return new DerivedIntegral(
            measure,
            IsExact: isPoint || (estimate.IsExact && value.Degree >= estimate.Degree),
            IsRough: _degrees.IsRough(valueOutputs),
            value,
            derivative,
            unrolled,
            sensitivity,
            Location: isPoint ? KernelGraph.OfChannels(measure.Point) : null,
            Probe: probes.Count > 0 ? KernelGraph.OfChannels(probeValues) : null,
            ProbeTexts: probes.ConvertAll(probe => probe.Text)
        );
    }
}
