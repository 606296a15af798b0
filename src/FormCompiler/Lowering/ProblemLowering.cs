using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Expands each form of a problem into scalar integrands, and checks them.</summary>
internal sealed class ProblemLowering
{
    private readonly ProblemModel _model;
    private readonly List<Fault> _faults;
    private readonly Graph _graph;
    private readonly Inputs _inputs;
    private readonly Sides _sides;
    private readonly Origins _origins = new();
    private readonly Evaluator _evaluator;

    private ProblemLowering(ProblemModel model, List<Fault> faults, CancellationToken cancellation)
    {
        _model = model;
        _faults = faults;
        _graph = new Graph(cancellation);
        _inputs = new Inputs(_graph, model.Dimension);

        var budget = new Budget(cancellation);
        _sides = new Sides(model.Unknowns, budget);
        var store = new Store(_graph, _origins, budget);
        var calculus = new Calculus(model.Dimension, model.Unknowns, budget);
        var vocabulary = new Vocabulary(_graph, model.Dimension, calculus, _sides, store);
        _evaluator = new Evaluator(model.Program, _graph, vocabulary, _inputs, _origins, store, budget);
    }

    /// <summary>
    /// The lowered problem, or null if it has mistakes. Those in the declarations or, if there are none, the first in
    /// each form are added to <paramref name="faults"/>.
    /// </summary>
    public static LoweredProblem? Lower(ProblemModel model, List<Fault> faults, CancellationToken cancellation)
    {
        faults.AddRange(model.Faults);
        if (model is not { Faults.Count: 0, Class: { } declaration, Equation: { } equation })
        {
            return null;
        }

        return new ProblemLowering(model, faults, cancellation).LowerProblem(declaration, equation);
    }

    private static int[] UnsidedData(Integral integral)
    {
        var data =
            integral.Measure.Kind == MeasureKind.InteriorFacet
                ? Traversal.Symbols([integral.Integrand.Node], SymbolKind.Data)
                : [];
        return
        [
            .. data.Where(node => node.Symbol.Side == Sides.Unrestricted).Select(node => node.Symbol.Index).Distinct(),
        ];
    }

    private LoweredProblem? LowerProblem(ProblemClass declaration, FormModel equation)
    {
        foreach (var property in _model.SettableNumbers)
        {
            _inputs.Read(RuntimeValue.OfMember(property, RuntimeValue.Problem));
        }

        var forms = LowerForms(equation, declaration.Name);
        if (_faults.Count > 0)
        {
            return null;
        }

        var integrands = forms.SelectMany(form => form.Terms).Select(term => term.Integrand);
        return new LoweredProblem(
            declaration,
            _model.Dimension,
            _graph,
            _model.Unknowns,
            _inputs.Parameters,
            _inputs.Data,
            forms[0],
            _model.IsEnergy,
            [.. forms.Skip(1)],
            _origins.Within(integrands, _sides)
        )
        {
            AdaptsDegree = _model.AdaptsDegree,
        };
    }

    /// <summary>The equation and then the goals. A form with a mistake is reported and left out.</summary>
    private List<LoweredForm> LowerForms(FormModel equation, string className)
    {
        var forms = new List<LoweredForm>();
        foreach (var form in _model.Goals.Prepend(equation))
        {
            try
            {
                forms.Add(ReferenceEquals(form, equation) ? LowerEquation(form) : LowerGoal(form));
            }
            catch (FormException error)
            {
                Report(
                    new Fault(error.Rule, error.Site ?? form.Site, $"{error.Message} (In {className}.{form.Name}.)")
                );
            }

            // The forms share one budget, so those that follow would be blamed for this one's size.
            if (_faults.Exists(fault => fault.Rule == Rule.TooLarge))
            {
                break;
            }
        }

        return forms;
    }

    // Several forms may run into one mistake in a helper.
    private void Report(Fault fault)
    {
        if (!_faults.Exists(known => known.Site == fault.Site))
        {
            _faults.Add(fault);
        }
    }

    private LoweredForm LowerEquation(FormModel equation)
    {
        var integrals = Expand(equation);
        var linearity = new Linearity();
        foreach (var integral in integrals)
        {
            if (!_model.IsEnergy)
            {
                linearity.Check(integral.Integrand);
            }

            WellDefinedness.Check(integral, _sides);
        }

        var lowered = Finish(equation, integrals);
        CheckEveryUnknownHasAnEquation(equation, lowered);
        return lowered;
    }

    private LoweredForm LowerGoal(FormModel goal)
    {
        var integrals = Expand(goal);
        foreach (var integral in integrals)
        {
            WellDefinedness.Check(integral, _sides);
        }

        return Finish(goal, integrals);
    }

    private IReadOnlyList<Integral> Expand(FormModel form)
    {
        Value[] arguments = [.. form.Arguments.Select(SymbolsOf)];
        return _evaluator.RunForm(form.Function!, arguments).Terms;
    }

    private Quantity SymbolsOf(FormArgument argument)
    {
        var kind = argument.IsTest ? SymbolKind.Test : SymbolKind.Unknown;
        var rank = _model.Unknowns[argument.UnknownIndex].Rank;
        return Quantity.Field(_graph, kind, argument.UnknownIndex, rank, _model.Dimension);
    }

    /// <summary>Resolves the sides of interior facets, and drops the terms that are zero.</summary>
    private LoweredForm Finish(FormModel form, IReadOnlyList<Integral> integrals)
    {
        var integrands = _sides.Resolve([.. integrals.Select(integral => integral.Integrand.Node)]);
        var terms = integrals.Zip(integrands, (integral, integrand) =>
            new Term(integral.Measure, integrand) { UnsidedData = UnsidedData(integral) }
        );
        return new LoweredForm(form.Name, [.. terms.Where(term => !term.Integrand.IsZero)]);
    }

    /// <summary>An energy must hold each unknown, and a residual each test function.</summary>
    private void CheckEveryUnknownHasAnEquation(FormModel equation, LoweredForm lowered)
    {
        var kind = _model.IsEnergy ? SymbolKind.Unknown : SymbolKind.Test;
        var symbols = Traversal.Symbols(lowered.Terms.Select(term => term.Integrand), kind);
        var required = equation.Arguments.Where(argument => _model.IsEnergy || argument.IsTest);
        foreach (var argument in required)
        {
            if (!symbols.Any(node => node.Symbol.Index == argument.UnknownIndex))
            {
                var unknown = _model.Unknowns[argument.UnknownIndex];
                throw new FormException(
                    Rule.UnusedFunction,
                    $"No term holds '{argument.Name}', so '{unknown.Name}' has no equation. "
                        + "Add its terms, or remove the unknown.",
                    argument.Site
                );
            }
        }
    }
}
