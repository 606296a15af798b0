using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Expands each form of a problem into scalar integrands, and checks them.</summary>
internal sealed class ProblemLowering
{
    private readonly ProblemModel _model;
    private readonly Graph _graph;
    private readonly Inputs _inputs;
    private readonly Sides _sides;
    private readonly Evaluator _evaluator;
    private readonly Origins _origins = new();
    private readonly List<Fault> _faults;

    private ProblemLowering(ProblemModel model, List<Fault> faults, CancellationToken cancellation)
    {
        var budget = new Budget(cancellation);
        (_model, _faults, _graph, _sides) = (model, faults, new Graph(cancellation), new Sides(model.Unknowns, budget));
        var store = new Store(_graph, _origins, budget);
        _inputs = new Inputs(_graph, model.Dimension);
        var vocabulary = new Vocabulary(
            _graph,
            model.Dimension,
            new Calculus(model.Dimension, model.Unknowns, budget),
            _sides,
            store
        );
        _evaluator = new Evaluator(model.Program, _graph, vocabulary, _inputs, _origins, store, budget);
    }

    /// <summary>Gives null after adding to <paramref name="faults"/> the mistakes in the declarations or, failing those, the first in each form.</summary>
    public static LoweredProblem? Lower(ProblemModel model, List<Fault> faults, CancellationToken cancellation)
    {
        faults.AddRange(model.Faults);
        return model is { Faults.Count: 0, Class: { } declaration, Equation: { } equation }
            ? new ProblemLowering(model, faults, cancellation).Lower(declaration, equation)
            : null;
    }

    private LoweredProblem? Lower(ProblemClass declaration, FormModel equation)
    {
        foreach (var setting in _model.Settings)
        {
            _inputs.Read(Inputs.Reach(setting, Instance.Problem, []), setting);
        }

        var forms = new List<LoweredForm>();
        foreach (
            var form in _model
                .Goals.Prepend(equation)
                .TakeWhile(_ => !_faults.Exists(fault => fault.Rule == Rule.TooLarge))
        )
        {
            try
            {
                forms.Add(Lower(form, isEquation: ReferenceEquals(form, equation)));
            }
            catch (FormException error)
            {
                Report(
                    new Fault(
                        error.Rule,
                        error.Site ?? form.Site,
                        $"{error.Message} (In {declaration.Name}.{form.Name}.)"
                    )
                );
            }
        }

        if (_faults.Count > 0)
        {
            return null;
        }

        var origins = _origins.Within(forms.SelectMany(form => form.Terms).Select(term => term.Integrand), _sides);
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
            origins
        );
    }

    // Several forms may stumble over one mistake in a helper.
    private void Report(Fault fault)
    {
        if (!_faults.Exists(known => known.Site == fault.Site))
        {
            _faults.Add(fault);
        }
    }

    private LoweredForm Lower(FormModel form, bool isEquation)
    {
        Value[] arguments =
        [
            .. form.Arguments.Select(argument =>
                Quantity.Field(
                    _graph,
                    argument.IsTest ? SymbolKind.Test : SymbolKind.Unknown,
                    argument.Unknown,
                    _model.Unknowns[argument.Unknown].Rank,
                    _model.Dimension
                )
            ),
        ];
        var integrals = _evaluator.RunForm(form.Function, arguments).Terms;
        var linearity = isEquation && !_model.IsEnergy ? new Linearity() : null;
        foreach (var (measure, integrand) in integrals)
        {
            linearity?.Check(integrand);
            Placement.Check(measure, integrand, _sides);
        }

        var integrands = _sides.Resolve([.. integrals.Select(term => term.Integrand.Node)]);
        if (isEquation)
        {
            CheckUse(form, integrands);
        }

        return new LoweredForm(
            form.Name,
            [
                .. integrals
                    .Zip(integrands, (term, integrand) => new Term(term.Measure, integrand))
                    .Where(term => !term.Integrand.IsZero),
            ]
        );
    }

    private void CheckUse(FormModel equation, Node[] integrands)
    {
        var used = Traversal
            .Symbols(integrands, _model.IsEnergy ? SymbolKind.Unknown : SymbolKind.Test)
            .ConvertAll(node => node.Symbol.Index);
        if (
            equation.Arguments.FirstOrDefault(argument =>
                argument.IsTest != _model.IsEnergy && !used.Contains(argument.Unknown)
            ) is
            { } unused
        )
        {
            throw new FormException(
                Rule.UnusedFunction,
                $"No term holds '{unused.Name}', so '{_model.Unknowns[unused.Unknown].Name}' has no equation. Add its terms, or remove the unknown.",
                unused.Site
            );
        }
    }
}
