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

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = new() { [home.SyntaxTree] = home };
    private readonly Dictionary<SyntaxNode, int> _errors = [];

    private static Instruction Number(double value) => new(Code.Number) { Number = value };

    private static Instruction Same(int site) => new(Code.Sequence, site);

    private int Site(IOperation operation) => builder.Defer(operation.Syntax, () => Read(operation));

    private int Site(IOperation? operation, SyntaxNode whereMissing) =>
        operation is null ? builder.Add(whereMissing, ProgramBuilder.Null) : Site(operation);

    private int[] Sites(IEnumerable<IOperation> operations) => [.. operations.Select(Site)];

    private Instruction Read(IOperation operation) =>
        operation switch
        {
            IInvalidOperation or { Type.TypeKind: TypeKind.Error } => Invalid(operation),
            { ConstantValue: { HasValue: true, Value: var constant } } => Constant(constant, operation),
            ILocalReferenceOperation { Local.IsRef: false } local => new(
                local.IsDeclaration ? Code.Declare : Code.Local
            )
            {
                Index = builder.Variable(local.Local),
            },
            IParameterReferenceOperation parameter => Parameter(parameter),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => new(
                Code.This
            ),
            IDeclarationExpressionOperation declaration => Read(declaration.Expression),
            IDiscardOperation => new(Code.Discard),
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation unary => Unary(unary),
            IConversionOperation conversion => Conversion(conversion),
            ISimpleAssignmentOperation { IsRef: false } or IDeconstructionAssignmentOperation => Assignment(
                (IAssignmentOperation)operation
            ),
            ICompoundAssignmentOperation update => Update(update),
            IIncrementOrDecrementOperation step => Step(step),
            IConditionalOperation { IsRef: false } branch => new(
                Code.Branch,
                Site(branch.Condition),
                Site(branch.WhenTrue),
                Site(branch.WhenFalse, branch.Syntax)
            ),
            ICoalesceOperation coalesce => Coalesce(coalesce),
            IIsPatternOperation test => WithSubject(test.Value, subject => Pattern(test.Pattern, subject)),
            ISwitchExpressionOperation choice => WithSubject(choice.Value, subject => Arms(choice, subject)),
            IInvocationOperation call => Invocation(call),
            IDelegateCreationOperation creation => Delegate(creation),
            IPropertyReferenceOperation property => Property(property),
            IFieldReferenceOperation field => Field(field),
            IArrayElementReferenceOperation element => Element(element),
            ITupleOperation tuple => new(Code.Tuple, Sites(tuple.Elements)),
            IArrayCreationOperation { Initializer: { } items } => Read(items),
            IArrayCreationOperation { Type: IArrayTypeSymbol array } creation => new(
                Code.NewArray,
                Sites(creation.DimensionSizes)
            )
            {
                Type = array.ElementType.Kind(),
            },
            IArrayInitializerOperation items => new(Code.List, Sites(items.ElementValues)),
            ICollectionExpressionOperation list when list.Type.IsList() => new(Code.List, Sites(list.Elements)),
            ISpreadOperation spread => new(Code.Spread, Site(spread.Operand)),
            IThrowOperation => new(Code.Throw) { Origin = $"the branch with '{Excerpt(operation.Syntax)}'" },
            IInterpolatedStringOperation text => Interpolation(text),
            _ => Statement(operation),
        };

    private Instruction Constant(object? constant, IOperation operation) =>
        constant switch
        {
            null => ProgramBuilder.Null,
            string text => new(Code.Text) { Text = text },
            char => Unsupported(operation),
            _ => Number(Convert.ToDouble(constant, CultureInfo.InvariantCulture)),
        };

    private Instruction Unsupported(IOperation operation) =>
        Instruction.Refusal(
            Rule.UnsupportedCode,
            $"'{Excerpt(operation.Syntax)}' cannot be part of a form. "
                + (
                    operation is IObjectCreationOperation
                        ? "Keep the object in a property of the problem, or use a tuple or an array."
                        : "Use arithmetic, variables, arrays, tuples, helpers, branches and loops with constant bounds; or compute the number in a property of type double, which is read at each solve."
                )
        );

    // The C# compiler stops at a generator's error before it reports its own, so this one carries its message.
    private Instruction Invalid(IOperation operation)
    {
        var member = operation.Syntax.AncestorsAndSelf().FirstOrDefault(node => node is MemberDeclarationSyntax)
            ?? operation.Syntax;
        if (!_errors.TryGetValue(member, out var site))
        {
            var error = ModelOf(member)
                .GetDiagnostics(member.Span, cancellation)
                .FirstOrDefault(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error);
            var cause = error is null
                ? $"'{Excerpt(operation.Syntax)}' is not valid here"
                : $"{error.Id}: {error.GetMessage(CultureInfo.InvariantCulture).TrimEnd('.')}";
            site = _errors[member] = builder.Add(
                error?.Location ?? operation.Syntax.GetLocation(),
                Instruction.Refusal(Rule.InvalidCode, $"{cause}. {Advice(error?.Id)}")
            );
        }

        return Same(site);
    }

    private static string Advice(string? id) =>
        id switch
        {
            "CS0103" =>
                "A form needs 'using static FormCompiler.Notation;', and it names an unknown by its parameter, not by a generated property.",
            "CS0019" =>
                "Two vectors are multiplied with Dot, a power is Pow, an integrand is a Scalar, and every term of a form needs its measure.",
            "CS0029" => "A form is a scalar times a measure, such as f * v * dx.",
            "CS1503" =>
                "The functions of System.Math take numbers only; those of Notation take values that vary in space.",
            _ => "Correct the C# first.",
        };

    private SemanticModel ModelOf(SyntaxNode node) =>
        _models.TryGetValue(node.SyntaxTree, out var model)
            ? model
            : _models[node.SyntaxTree] = home.Compilation.GetSemanticModel(node.SyntaxTree);

    private string Excerpt(SyntaxNode syntax)
    {
        var span = new TextSpan(syntax.SpanStart, Math.Min(syntax.Span.Length, 4 * LongestExcerpt));
        var text = string.Join(
            " ",
            syntax
                .SyntaxTree.GetText(cancellation)
                .ToString(span)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        return text.Length <= LongestExcerpt && span == syntax.Span
            ? text
            : text.Substring(0, Math.Min(text.Length, LongestExcerpt)) + "...";
    }
}
