using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Operators, conversions and assignments.
internal sealed partial class CodeReader
{
    private static string? SymbolOf(BinaryOperatorKind kind) =>
        kind switch
        {
            BinaryOperatorKind.Add => "+",
            BinaryOperatorKind.Subtract => "-",
            BinaryOperatorKind.Multiply => "*",
            BinaryOperatorKind.Divide => "/",
            BinaryOperatorKind.Remainder => "%",
            BinaryOperatorKind.LessThan => "<",
            BinaryOperatorKind.GreaterThan => ">",
            BinaryOperatorKind.LessThanOrEqual => "<=",
            BinaryOperatorKind.GreaterThanOrEqual => ">=",
            BinaryOperatorKind.Equals => "==",
            BinaryOperatorKind.NotEquals => "!=",
            BinaryOperatorKind.And => "&",
            BinaryOperatorKind.Or => "|",
            BinaryOperatorKind.ExclusiveOr => "^",
            BinaryOperatorKind.LeftShift => "<<",
            BinaryOperatorKind.RightShift => ">>",
            _ => null,
        };

    private static bool IsKnownOperator(IMethodSymbol? method, ITypeSymbol? operand) =>
        method is null ? operand.IsNumber() : method.ContainingType.IsNotation();

    private static bool IsNullLiteral(IOperation operation) =>
        operation.ConstantValue is { HasValue: true, Value: null };

    private Instruction Binary(IBinaryOperation binary)
    {
        var (left, right, symbol) = (binary.LeftOperand, binary.RightOperand, SymbolOf(binary.OperatorKind));
        if (symbol is "==" or "!=" && (IsNullLiteral(left) || IsNullLiteral(right)))
        {
            var test = new Instruction(Code.IsNull, Site(IsNullLiteral(left) ? right : left));
            return symbol == "==" ? test : Not(builder.Add(binary.Syntax, test));
        }

        if (symbol is not null && (left.Type.IsString() || right.Type.IsString()))
        {
            return new(Code.Binary, Text(left), Text(right)) { Text = symbol };
        }

        if (!IsKnownOperator(binary.OperatorMethod, left.Type))
        {
            return symbol is null ? Unsupported(binary) : UserOperator(binary, binary.OperatorMethod, left, right);
        }

        return binary.OperatorKind switch
        {
            BinaryOperatorKind.ConditionalAnd => And(Site(left), Site(right), binary.Syntax),
            BinaryOperatorKind.ConditionalOr => Or(Site(left), Site(right), binary.Syntax),
            _ when symbol is null => Unsupported(binary),
            _ => new(Code.Binary, Site(left), Site(right))
            {
                Text = symbol,
                Type = binary.Type.Kind(),
                Origin = symbol == "/" ? Excerpt(binary.Syntax) : null,
            },
        };
    }

    private static Instruction Not(int operand) => new(Code.Word, operand) { Text = "!" };

    private Instruction And(int left, int right, SyntaxNode syntax) =>
        new(Code.Branch, left, right, builder.Add(syntax, Number(0)));

    private Instruction Or(int left, int right, SyntaxNode syntax) =>
        new(Code.Branch, left, builder.Add(syntax, Number(1)), right);

    private Instruction Unary(IUnaryOperation unary) =>
        unary.OperatorKind switch
        {
            _ when !IsKnownOperator(unary.OperatorMethod, unary.Type) => UserOperator(
                unary,
                unary.OperatorMethod,
                unary.Operand
            ),
            UnaryOperatorKind.Plus or UnaryOperatorKind.True => Same(Site(unary.Operand)),
            UnaryOperatorKind.Minus => new(Code.Word, Site(unary.Operand)) { Text = "-" },
            UnaryOperatorKind.Not => Not(Site(unary.Operand)),
            _ => Unsupported(unary),
        };

    private Instruction Conversion(IConversionOperation conversion)
    {
        var (operand, kind) = (conversion.Operand, conversion.GetConversion());
        return conversion.OperatorMethod switch
        {
            _ when !kind.Exists => Invalid(conversion),
            { ContainingType: var type } when type.LibraryName() == "Form" => new(Code.Word, Site(operand))
            {
                Text = "Form",
            },
            { ContainingType: var type } when type.IsNotation() || type.IsList() => Same(Site(operand)),
            { } method => UserOperator(conversion, method, operand),
            _ when conversion.Type.IsNumber() && operand.Type.IsNumber() && !kind.IsImplicit => new(
                Code.Convert,
                Site(operand)
            )
            {
                Type = conversion.Type.Kind(),
            },
            _ when kind is { IsImplicit: true, IsDynamic: false, IsBoxing: false } => Same(Site(operand)),
            _ => Unsupported(conversion),
        };
    }

    private Instruction UserOperator(IOperation operation, IMethodSymbol? method, params IOperation[] operands) =>
        method is null
            ? Unsupported(operation)
            : Inline(Code.Call, method, instance: null, isVirtual: false, Sites(operands), operation.Syntax);

    private Instruction Assignment(IAssignmentOperation assignment) =>
        new(Code.Assign, Site(assignment.Target), Site(assignment.Value));

    private Instruction Update(ICompoundAssignmentOperation update) =>
        SymbolOf(update.OperatorKind) switch
        {
            "+" when update.Type.IsString() => new(Code.Update, Site(update.Target), Text(update.Value)) { Text = "+" },
            { } symbol when IsKnownOperator(update.OperatorMethod, update.Type) => new(
                Code.Update,
                Site(update.Target),
                Site(update.Value)
            )
            {
                Text = symbol,
                Type = update.Type.Kind(),
                Origin = symbol == "/" ? Excerpt(update.Syntax) : null,
            },
            _ => Unsupported(update),
        };

    private Instruction Step(IIncrementOrDecrementOperation step) =>
        step.Type.IsNumber()
            ? new(Code.Update, Site(step.Target), builder.Add(step.Syntax, Number(1)))
            {
                Text = step.Kind == OperationKind.Increment ? "+" : "-",
                Type = step.Type.Kind(),
                Index = step.IsPostfix ? 1 : 0,
            }
            : Unsupported(step);

    private Instruction Coalesce(ICoalesceOperation coalesce) =>
        WithSubject(coalesce.Value, subject =>
            new(
                Code.Branch,
                builder.Add(coalesce.Value.Syntax, new(Code.IsNull, subject)),
                Site(coalesce.WhenNull),
                subject
            )
        );

    private Instruction Interpolation(IInterpolatedStringOperation text) =>
        text.Parts.Aggregate(new Instruction(Code.Text), (start, part) => new(
                Code.Binary,
                builder.Add(text.Syntax, start),
                part switch
                {
                    IInterpolatedStringTextOperation literal => Site(literal.Text),
                    IInterpolationOperation { Alignment: null, FormatString: null } hole => Text(hole.Expression),
                    _ => builder.Add(part.Syntax, Unsupported(part)),
                }
            )
            {
                Text = "+",
            });

    /// <summary>A part of a region's name.</summary>
    private int Text(IOperation part) =>
        part switch
        {
            IConversionOperation { Type.SpecialType: SpecialType.System_Object } boxed => Text(boxed.Operand),
            { Type.SpecialType: SpecialType.System_String } => Site(part),
            { Type.SpecialType: SpecialType.System_Int32 } => builder.Add(part.Syntax, new(Code.Digits, Site(part))),
            _ => builder.Add(part.Syntax, Unsupported(part)),
        };
}
