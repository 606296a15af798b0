using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;

namespace FormCompiler.Generators.Reading;

/// <summary>Finds a problem's residual or energy and its goals, inherited ones included, and checks their signatures.</summary>
internal sealed class FormReader(
    INamedTypeSymbol problem,
    int dimension,
    CodeReader code,
    MemberLookup lookup,
    GeneratedNames names,
    FaultList faults
)
{
    private static readonly string[] Roles = ["Residual", "Energy", "Goal"];

    private bool _areUnknownsKnown;

    public List<Unknown> Unknowns { get; } = [];

    public static bool IsForm(IMethodSymbol method) => Roles.Any(method.Has);

    public (FormModel? Form, bool IsEnergy) ReadEquation()
    {
        var equations = Marked("Residual", "Energy");
        if (equations.Count == 0)
        {
            faults.Add(
                Rule.EquationCount,
                problem,
                $"'{problem.Name}' has no equation. Mark one method with [Residual] or [Energy]."
            );
            return (null, false);
        }

        var (method, isEnergy) = (equations[0], !equations[0].Has("Residual"));
        if (equations.Count > 1)
        {
            faults.Add(
                Rule.EquationCount,
                equations[1],
                $"'{problem.Name}' already has the equation '{method.Name}'. Add the two forms in one method, or make another problem class."
            );
        }

        var unknowns = method.Parameters.Where(ElementReader.HasElement).ToList();
        var tests = method.Parameters.Where(parameter => !ElementReader.HasElement(parameter)).ToList();
        Unknowns.AddRange(
            unknowns.Select(parameter => ElementReader.Read(parameter, names.PropertyFor(parameter), dimension, faults))
        );
        _areUnknownsKnown = CheckTestFunctions(method, unknowns, tests, isEnergy) && equations.Count == 1;
        return (
            Read(method, parameter =>
                tests.IndexOf(parameter) is >= 0 and var test ? (test, true) : (unknowns.IndexOf(parameter), false)
            ),
            isEnergy
        );
    }

    public IEnumerable<FormModel> ReadGoals() =>
        Marked("Goal")
            .Where(names.ClaimGoal)
            .Select(method => Read(method, parameter => (UnknownOf(parameter), false)));

    /// <summary>The methods with one of the attributes, the base classes' first. Of an override and its original, the override counts.</summary>
    private List<IMethodSymbol> Marked(params string[] attributes)
    {
        var methods = problem
            .AndBases()
            .Reverse()
            .SelectMany(type => type.GetMembers().OfType<IMethodSymbol>())
            .Where(method => attributes.Any(method.Has))
            .ToList();
        return methods.FindAll(method => !methods.Exists(other => !other.Is(method) && other.Overrides(method)));
    }

    private FormModel Read(IMethodSymbol method, Func<IParameterSymbol, (int Unknown, bool IsTest)> roleOf)
    {
        var flaw = method switch
        {
            _ when Roles.Count(method.Has) > 1 =>
                "have only one of [Residual], [Energy] and [Goal]; let a second method call it",
            _ when method.ReturnType.LibraryName() != "Form" =>
                "return a Form, which is a scalar times a measure such as dx",
            { IsGenericMethod: true } => "have no type parameters",
            _ when method.Parameters.Any(parameter => parameter.RefKind is RefKind.Ref or RefKind.Out) =>
                "take its parameters by value",
            _ => null,
        };
        if (flaw is not null)
        {
            faults.Add(Rule.Signature, method, $"'{method.Name}' must {flaw}.");
        }

        var arguments = method.Parameters.Select(parameter =>
        {
            var (unknown, isTest) = roleOf(parameter);
            return new FormArgument(parameter.Name, faults.SiteOf(parameter), unknown, isTest);
        });
        return new FormModel(method.Name, faults.SiteOf(method), Function(method), new(arguments));
    }

    private int Function(IMethodSymbol method)
    {
        var target = MemberLookup.IsVirtual(method) ? lookup.Resolve(method, problem) : method;
        if (target is not null && lookup.BodyOf(target) is { } body)
        {
            return code.Function(target, body);
        }

        var refusal = target is null ? CodeReader.Overridable(method) : code.Missing(target, target.ReturnType);
        faults.Add((Rule)refusal.Index, method, $"{refusal.Text}");
        return -1;
    }

    private bool CheckTestFunctions(
        IMethodSymbol method,
        List<IParameterSymbol> unknowns,
        List<IParameterSymbol> tests,
        bool isEnergy
    )
    {
        if (unknowns.Count == 0)
        {
            faults.Add(
                Rule.Signature,
                method,
                $"'{method.Name}' has no unknown. Give a parameter an element, as in [Lagrange(1)] Scalar u."
            );
        }
        else if (isEnergy && tests.Count > 0)
        {
            faults.Add(
                Rule.Signature,
                tests[0],
                $"An energy has no test functions, so '{tests[0].Name}' needs an element such as [Lagrange(1)]. Data belongs in a property."
            );
        }
        else if (!isEnergy && tests.Count != unknowns.Count)
        {
            var culprit = tests.Count > unknowns.Count ? tests[unknowns.Count] : (ISymbol)method;
            faults.Add(
                Rule.Signature,
                culprit,
                $"A residual has one test function for each unknown, but '{method.Name}' has {tests.Count} for {unknowns.Count}. Unknowns carry an element and test functions do not; data belongs in a property."
            );
        }
        else if (
            tests
                .Where((test, i) => unknowns[i].Type.Rank() >= 0 && test.Type.Rank() != unknowns[i].Type.Rank())
                .FirstOrDefault() is
            { } odd
        )
        {
            var unknown = unknowns[tests.IndexOf(odd)];
            faults.Add(
                Rule.Signature,
                odd,
                $"'{odd.Name}' is the test function of '{unknown.Name}', so it must be a {unknown.Type.Name}. List the test functions in the order of the unknowns."
            );
        }
        else
        {
            return unknowns.TrueForAll(unknown => unknown.Type.Rank() >= 0);
        }

        return false;
    }

    private int UnknownOf(IParameterSymbol parameter)
    {
        var index = Unknowns.FindIndex(unknown => unknown.Name == parameter.Name);
        if (!_areUnknownsKnown)
        {
            return index;
        }

        if (index < 0)
        {
            faults.Add(
                Rule.NoSuchUnknown,
                parameter,
                $"'{parameter.Name}' is not an unknown of '{problem.Name}'. A goal takes unknowns by name: {string.Join(", ", Unknowns.Select(unknown => unknown.Name))}. Data belongs in a property."
            );
        }
        else if (parameter.Type.Rank() != Unknowns[index].Rank || ElementReader.HasElement(parameter))
        {
            faults.Add(
                Rule.Signature,
                parameter,
                $"A goal takes the unknown as the equation defines it. Write '{Symbols.RankNames[Unknowns[index].Rank]} {parameter.Name}', with no element."
            );
        }

        return index;
    }
}
