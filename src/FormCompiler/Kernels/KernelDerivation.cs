using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Derives every kernel from the residual and the goals. An integrand is factored as F = Σ fₐ vₐ over the jets vₐ of the test
/// functions. The Jacobian is ∂fₐ/∂u_b, and the adjoint is the same with a and b exchanged.
/// </summary>
internal sealed class KernelDerivation
{
    private readonly LoweredProblem _problem;
    private readonly Graph _graph;
    private readonly Pullback _pullback;
    private readonly DegreeEstimator _degrees;

    private KernelDerivation(LoweredProblem problem)
    {
        (_problem, _graph, _pullback) = (problem, problem.Graph, new Pullback(problem));
        _degrees = new DegreeEstimator(_pullback.Elements);
    }

    public static DerivedProblem Derive(LoweredProblem problem) => new KernelDerivation(problem).Derive();

    private DerivedProblem Derive()
    {
        var terms = Merged(_problem.Equation);
        var factors = terms.ConvertAll(term =>
            Factors(term.Integrand, _problem.IsEnergy ? SymbolKind.Unknown : SymbolKind.Test)
        );
        var residual = terms
            .Select((term, i) => Integral(term, factors[i], Jacobian(factors[i]), isResidual: true))
            .ToList();
        var goals = _problem.Goals.Select(goal => new DerivedForm(
            goal.Name,
            Merged(goal)
                .ConvertAll(term =>
                    Integral(
                        term,
                        [new(Jet.None, Jet.None, term.Integrand)],
                        Factors(term.Integrand, SymbolKind.Unknown),
                        isResidual: false
                    )
                )
        ));
        return new DerivedProblem(
            _problem,
            new DerivedForm(_problem.Equation.Name, residual),
            [.. goals],
            IsLinear: IsAffine([.. factors.SelectMany(outputs => outputs).Select(output => output.Value)]),
            IsSymmetric: _problem.IsEnergy || residual.TrueForAll(integral => IsSymmetric(integral.Derivative.Outputs))
        );
    }

    private DerivedIntegral Integral(
        Term term,
        List<KernelOutput> physicalValue,
        List<KernelOutput> physicalDerivative,
        bool isResidual
    )
    {
        var measure = term.Measure;
        var (value, derivative) = (
            _pullback.Outputs(physicalValue, measure.Kind),
            _pullback.Outputs(physicalDerivative, measure.Kind)
        );
        var (degree, isPolynomial) = _degrees.Estimate(value);

        // A derivative uses the value's own rule, or Newton would not converge quadratically, unless a smaller one is exact.
        var (derivativeDegree, derivativeIsPolynomial) = _degrees.Estimate(derivative);
        derivativeDegree = derivativeIsPolynomial ? derivativeDegree : degree;
        var derivativeKernel = new KernelGraph(
            derivative,
            measure.Degree ?? (isPolynomial ? derivativeDegree : Math.Min(degree, derivativeDegree)),
            derivativeDegree
        );

        var probes = Probes.Of(term.Integrand, _problem.Origins);
        return new DerivedIntegral(
            measure,
            IsExact: measure.Kind == MeasureKind.Point || (isPolynomial && (measure.Degree ?? degree) >= degree),
            IsRough: _degrees.IsRough(value),
            Value: new KernelGraph(value, measure.Degree ?? degree, degree),
            Derivative: derivativeKernel,
            Unrolled: isResidual && measure.Kind == MeasureKind.Cell
                ? Unrolling.ElementMatrix(_problem, _pullback.Elements, derivativeKernel, _degrees)
                : null,
            Sensitivity: new KernelGraph(
                _pullback.Outputs(Sensitivities(physicalValue, measure), measure.Kind),
                measure.Degree ?? degree,
                degree
            ),
            Location: measure.Kind == MeasureKind.Point ? Channels(measure.Point) : null,
            Probe: probes.Count > 0
                ? Channels(_pullback.Values(probes.ConvertAll(probe => probe.Value), measure.Kind))
                : null,
            ProbeTexts: probes.ConvertAll(probe => probe.Text)
        );
    }

    private List<Term> Merged(LoweredForm form)
    {
        static bool Same(Measure a, Measure b) =>
            a.Kind == b.Kind
            && a.Degree == b.Degree
            && a.Regions.SequenceEqual(b.Regions)
            && a.Point.SequenceEqual(b.Point);

        var merged = new List<Term>();
        foreach (var term in form.Terms)
        {
            var index = merged.FindIndex(other => Same(other.Measure, term.Measure));
            if (index < 0)
            {
                merged.Add(term);
            }
            else
            {
                merged[index] = merged[index] with
                {
                    Integrand = _graph.Apply(Op.Add, merged[index].Integrand, term.Integrand),
                };
            }
        }

        return merged;
    }

    private static List<KernelOutput> Factors(Node integrand, SymbolKind kind)
    {
        var jets = Traversal.Symbols([integrand], kind);
        return
        [
            .. Differentiation
                .Gradient(integrand, jets)
                .Select((factor, i) => new KernelOutput(Pullback.JetOf(jets[i].Symbol), Jet.None, factor)),
        ];
    }

    private List<KernelOutput> Jacobian(List<KernelOutput> factors)
    {
        var roots = factors.ConvertAll(factor => factor.Value);
        var entries = Traversal
            .Symbols(roots, SymbolKind.Unknown)
            .SelectMany(jet =>
                Differentiation
                    .Forward(roots, node => node == jet ? _graph.One : null)
                    .Select((entry, i) => new KernelOutput(factors[i].Test, Pullback.JetOf(jet.Symbol), entry))
            )
            .ToList();
        var unified = Fingerprints.Unify(entries.ConvertAll(entry => entry.Value));
        return [.. entries.Select((entry, i) => entry with { Value = unified[i] })];
    }

    // A Dirac measure that moves with a parameter adds ∇(f v) · ∂x₀/∂p.
    private List<KernelOutput> Sensitivities(List<KernelOutput> factors, Measure measure)
    {
        var roots = factors.ConvertAll(factor => factor.Value);
        var outputs = new List<KernelOutput>();
        foreach (
            var parameter in Traversal
                .Symbols([.. roots, .. measure.Point], SymbolKind.Parameter)
                .Where(node => _problem.Parameters[node.Symbol.Index].IsContinuous)
        )
        {
            Node[] Derivatives(IReadOnlyList<Node> nodes) =>
                Differentiation.Forward(nodes, node => node == parameter ? _graph.One : null);
            var terms = Derivatives(roots).Select((value, i) => factors[i] with { Value = value }).ToList();
            var velocity = Derivatives(measure.Point);
            foreach (var axis in Enumerable.Range(0, velocity.Length).Where(axis => !velocity[axis].IsZero))
            {
                terms.AddRange(
                    SpatialDerivative
                        .Along(axis, roots)
                        .Select((value, i) => factors[i] with { Value = velocity[axis] * value })
                );
                terms.AddRange(
                    factors
                        .Where(factor => factor.Test != Jet.None)
                        .Select(factor =>
                            factor with
                            {
                                Test = factor.Test with { Derivative = factor.Test.Derivative.Raised(axis) },
                                Value = velocity[axis] * factor.Value,
                            }
                        )
                );
            }

            outputs.AddRange(terms.Select(term => term with { Channel = parameter.Symbol.Index }));
        }

        return outputs;
    }

    private static KernelGraph Channels(IEnumerable<Node> values) =>
        new([.. values.Select((value, i) => new KernelOutput(Jet.None, Jet.None, value, i))]);

    // Judged by structure: a step function of u has no derivative to show that it is nonlinear.
    private static bool IsAffine(IReadOnlyList<Node> roots) =>
        Traversal
            .PostOrder(roots)
            .TrueForAll(node =>
                node.Op switch
                {
                    Op.Symbol or Op.Add or Op.Subtract or Op.Negate => true,
                    Op.Multiply => !node[0].Contains(SymbolKind.Unknown) || !node[1].Contains(SymbolKind.Unknown),
                    Op.Divide => !node[1].Contains(SymbolKind.Unknown),
                    Op.Select => !node[0].Contains(SymbolKind.Unknown),
                    _ => !node.Contains(SymbolKind.Unknown),
                }
            );

    private static bool IsSymmetric(IReadOnlyList<KernelOutput> outputs)
    {
        var entries = new HashSet<KernelOutput>(outputs);
        return outputs.All(output => entries.Contains(output with { Test = output.Trial, Trial = output.Test }));
    }
}
