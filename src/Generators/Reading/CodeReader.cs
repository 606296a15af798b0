using System.Globalization;
using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Microsoft.CodeAnalysis.Text;

namespace FormCompiler.Generators.Reading;

/// <summary>
/// Turns operations into instructions. It accepts the ones listed here, and reads any other as a refusal,
/// which becomes an error only if the form reaches it.
/// </summary>
internal sealed partial class CodeReader(
    SemanticModel home,
    ProgramBuilder builder,
    MemberLookup lookup,
    CancellationToken cancellation
)
{
    private const int LongestExcerpt = 60;

    // An excerpt drops indentation, so it is cut from a longer stretch of source.
    private const int LongestExcerptSource = 4 * LongestExcerpt;

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = new() { [home.SyntaxTree] = home };
    private readonly Dictionary<SyntaxNode, Site> _errorOfMember = [];

    private Site SiteOf(IOperation operation) => builder.Defer(operation.Syntax, () => Read(operation));

    private Site SiteOf(IOperation? operation, SyntaxNode whereMissing) =>
        operation is null ? NullAt(whereMissing) : SiteOf(operation);

    private Site NullAt(SyntaxNode syntax) => builder.Add(syntax, new NullLiteral());

    private EquatableArray<Site> SitesOf(IEnumerable<IOperation> operations) => new(operations.Select(SiteOf));

    private Instruction Read(IOperation operation) =>
        operation switch
        {
            IInvalidOperation or { Type.TypeKind: TypeKind.Error } => Invalid(operation),
            { ConstantValue: { HasValue: true, Value: var constant } } => ReadConstant(constant, operation),

            _ when operation.Type.Kind() == DataType.Complex && ReadComplex(operation) is { } complex => complex,
            ILocalReferenceOperation { Local.IsRef: false } local => ReadLocal(local),
            IParameterReferenceOperation parameter => ReadParameter(parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } =>
                new ThisReference(),
            IDeclarationExpressionOperation declaration => Read(declaration.Expression),
            IDiscardOperation => new Discard(),

            IBinaryOperation binary => ReadBinary(binary),
            IUnaryOperation unary => ReadUnary(unary),
            IConversionOperation conversion => ReadConversion(conversion),
            ISimpleAssignmentOperation { IsRef: false } assignment => ReadAssignment(assignment),
            IDeconstructionAssignmentOperation assignment => ReadAssignment(assignment),
            ICompoundAssignmentOperation assignment => ReadCompoundAssignment(assignment),
            IIncrementOrDecrementOperation step => ReadIncrementOrDecrement(step),

            IConditionalOperation { IsRef: false } branch => ReadConditional(branch),
            ICoalesceOperation coalesce => ReadCoalesce(coalesce),
            IIsPatternOperation test => WithSubject(test.Value, subject => ReadPattern(test.Pattern, subject)),
            ISwitchExpressionOperation choice => WithSubject(choice.Value, subject => ReadArms(choice, subject)),

            IInvocationOperation call => ReadInvocation(call),
            IDelegateCreationOperation creation => ReadDelegate(creation),
            IPropertyReferenceOperation property => ReadProperty(property),
            IFieldReferenceOperation field => ReadField(field),
            IArrayElementReferenceOperation element => ReadElement(element),

            ITupleOperation tuple => new TupleCreation(SitesOf(tuple.Elements)),
            IArrayCreationOperation { Initializer: { } items } => Read(items),
            IArrayCreationOperation { Type: IArrayTypeSymbol array } creation => new ArrayCreation(
                SitesOf(creation.DimensionSizes),
                array.ElementType.Kind()
            ),
            IArrayInitializerOperation items => new ListCreation(SitesOf(items.ElementValues)),
            ICollectionExpressionOperation list when list.Type.IsList() => new ListCreation(SitesOf(list.Elements)),
            ISpreadOperation spread => new Spread(SiteOf(spread.Operand)),

            IThrowOperation => new Throw($"the branch with '{Excerpt(operation.Syntax)}'"),
            IInterpolatedStringOperation text => ReadInterpolation(text),
            _ => ReadStatement(operation),
        };

    private Instruction ReadConstant(object? constant, IOperation operation) =>
        constant switch
        {
            null => new NullLiteral(),
            string text => new TextLiteral(text),
            char => Unsupported(operation),
            _ => new NumberLiteral(Convert.ToDouble(constant, CultureInfo.InvariantCulture)),
        };

    private Instruction ReadLocal(ILocalReferenceOperation local)
    {
        var variable = builder.Variable(local.Local);
        return local.IsDeclaration ? new Declaration(variable) : new LocalReference(variable);
    }

    private Branch ReadConditional(IConditionalOperation branch) =>
        new(SiteOf(branch.Condition), SiteOf(branch.WhenTrue), SiteOf(branch.WhenFalse, branch.Syntax));

    private Refusal Unsupported(IOperation operation)
    {
        var cure =
            operation is IObjectCreationOperation
                ? "Keep the object in a property of the problem, or use a tuple or an array."
                : "Use arithmetic, variables, arrays, tuples, helpers, branches and loops with constant bounds; "
                    + "or compute the number in a property of type double, which is read at each solve.";
        return new Refusal(Rule.UnsupportedCode, $"'{Excerpt(operation.Syntax)}' cannot be part of a form. {cure}");
    }

    // The C# compiler stops at a generator's error before it reports its own, so this one carries its message.
    private Alias Invalid(IOperation operation)
    {
        var member = operation.Syntax.FirstAncestorOrSelf<MemberDeclarationSyntax>() ?? operation.Syntax;
        if (!_errorOfMember.TryGetValue(member, out var site))
        {
            var diagnostics = ModelOf(member).GetDiagnostics(member.Span, cancellation);
            var error = diagnostics.FirstOrDefault(diagnostic =>
                diagnostic.DefaultSeverity == DiagnosticSeverity.Error
            );
            var cause = error is null
                ? $"'{Excerpt(operation.Syntax)}' is not valid here"
                : $"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture).TrimEnd('.')}";
            var location = error?.Location ?? operation.Syntax.GetLocation();
            site = builder.Add(location, new Refusal(Rule.InvalidCode, $"{cause}. {CureFor(error?.Id)}"));
            _errorOfMember.Add(member, site);
        }

        return new Alias(site);
    }

    private static string CureFor(string? compilerError) =>
        compilerError switch
        {
            "CS0103" => "A form needs 'using static FormCompiler.Notation;', "
                + "and it names an unknown by its parameter, not by a generated property.",
            "CS0019" => "Two vectors are multiplied with Dot, a power is Pow, an integrand is a Scalar, "
                + "and every term of a form needs its measure.",
            "CS0029" => "A form is a scalar times a measure, such as f * v * dx.",
            "CS1503" => "The functions of System.Math take numbers only; "
                + "those of Notation take values that vary in space.",
            _ => "Correct the C# first.",
        };

    private SemanticModel ModelOf(SyntaxNode node)
    {
        if (!_models.TryGetValue(node.SyntaxTree, out var model))
        {
            model = home.Compilation.GetSemanticModel(node.SyntaxTree);
            _models.Add(node.SyntaxTree, model);
        }

        return model;
    }

    /// <summary>The start of a node's source on one line, for messages.</summary>
    private string Excerpt(SyntaxNode syntax)
    {
        var span = new TextSpan(syntax.SpanStart, Math.Min(syntax.Span.Length, LongestExcerptSource));
        var source = syntax.SyntaxTree.GetText(cancellation).ToString(span);
        var text = string.Join(" ", source.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        var isWhole = text.Length <= LongestExcerpt && span == syntax.Span;
        return isWhole ? text : text.Substring(0, Math.Min(text.Length, LongestExcerpt)) + "...";
    }
}
