using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Operators, conversions and assignments.
internal sealed partial class CodeReader
{
    private static BinaryOperator? OperatorOf(BinaryOperatorKind kind) =>
        kind switch
        {
            BinaryOperatorKind.Add => BinaryOperator.Add,
            BinaryOperatorKind.Subtract => BinaryOperator.Subtract,
            BinaryOperatorKind.Multiply => BinaryOperator.Multiply,
            BinaryOperatorKind.Divide => BinaryOperator.Divide,
            BinaryOperatorKind.Remainder => BinaryOperator.Remainder,
            BinaryOperatorKind.LessThan => BinaryOperator.Less,
            BinaryOperatorKind.GreaterThan => BinaryOperator.Greater,
            BinaryOperatorKind.LessThanOrEqual => BinaryOperator.LessOrEqual,
            BinaryOperatorKind.GreaterThanOrEqual => BinaryOperator.GreaterOrEqual,
            BinaryOperatorKind.Equals => BinaryOperator.Equal,
            BinaryOperatorKind.NotEquals => BinaryOperator.NotEqual,
            BinaryOperatorKind.And => BinaryOperator.And,
            BinaryOperatorKind.Or => BinaryOperator.Or,
            BinaryOperatorKind.ExclusiveOr => BinaryOperator.ExclusiveOr,
            BinaryOperatorKind.LeftShift => BinaryOperator.ShiftLeft,
            BinaryOperatorKind.RightShift => BinaryOperator.ShiftRight,
            _ => null,
        };

    /// <summary>Whether the operator is C#'s own on numbers, or the notation's.</summary>
    private static bool IsKnownOperator(IMethodSymbol? method, ITypeSymbol? operand) =>
        method is null
            ? operand.IsNumber()
            : method.ContainingType.IsNotation()
                || method.ContainingType.IsField()
                || method.ContainingType.Kind() == DataType.Complex;

    private static bool IsNullLiteral(IOperation operation) =>
        operation.ConstantValue is { HasValue: true, Value: null };

    private static UnaryOperation Not(Site operand) => new(UnaryOperator.Not, operand);

    private Branch And(Site left, Site right, SyntaxNode syntax) =>
        new(left, right, builder.Add(syntax, NumberLiteral.False));

    private Branch Or(Site left, Site right, SyntaxNode syntax) =>
        new(left, builder.Add(syntax, NumberLiteral.True), right);

    private Instruction ReadBinary(IBinaryOperation binary)
    {
        var left = binary.LeftOperand;
        var right = binary.RightOperand;
        if (OperatorOf(binary.OperatorKind) is not { } symbol)
        {
            return ReadShortCircuit(binary);
        }

        if (symbol is BinaryOperator.Equal or BinaryOperator.NotEqual && (IsNullLiteral(left) || IsNullLiteral(right)))
        {
            var test = new NullTest(SiteOf(IsNullLiteral(left) ? right : left));
            return symbol == BinaryOperator.Equal ? test : Not(builder.Add(binary.Syntax, test));
        }

        if (left.Type.IsString() || right.Type.IsString())
        {
            return new BinaryOperation(symbol, NamePart(left), NamePart(right));
        }

        return IsKnownOperator(binary.OperatorMethod, left.Type)
            ? Arithmetic(symbol, left, right, binary)
            : UserOperator(binary, binary.OperatorMethod, left, right);
    }

    private Instruction ReadShortCircuit(IBinaryOperation binary)
    {
        var isShortCircuit =
            binary.OperatorKind is BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr;
        if (!isShortCircuit || !IsKnownOperator(binary.OperatorMethod, binary.LeftOperand.Type))
        {
            return Unsupported(binary);
        }

        var left = SiteOf(binary.LeftOperand);
        var right = SiteOf(binary.RightOperand);
        return binary.OperatorKind == BinaryOperatorKind.ConditionalAnd
            ? And(left, right, binary.Syntax)
            : Or(left, right, binary.Syntax);
    }

    private BinaryOperation Arithmetic(BinaryOperator symbol, IOperation left, IOperation right, IOperation whole)
    {
        var origin = symbol == BinaryOperator.Divide ? Excerpt(whole.Syntax) : null;
        return new BinaryOperation(symbol, SiteOf(left), SiteOf(right), whole.Type.Kind(), origin);
    }

    private Instruction ReadUnary(IUnaryOperation unary)
    {
        if (!IsKnownOperator(unary.OperatorMethod, unary.Type))
        {
            return UserOperator(unary, unary.OperatorMethod, unary.Operand);
        }

        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus or UnaryOperatorKind.True => new Alias(SiteOf(unary.Operand)),
            UnaryOperatorKind.Minus => new UnaryOperation(UnaryOperator.Negate, SiteOf(unary.Operand)),
            UnaryOperatorKind.Not => Not(SiteOf(unary.Operand)),
            _ => Unsupported(unary),
        };
    }

    private Instruction ReadConversion(IConversionOperation conversion)
    {
        var operand = conversion.Operand;
        var kind = conversion.GetConversion();
        if (!kind.Exists)
        {
            return Invalid(conversion);
        }

        if (conversion.OperatorMethod is { ContainingType: var type } method)
        {
            if (type.LibraryName() == "Form")
            {
                return new UnaryOperation(UnaryOperator.ToForm, SiteOf(operand));
            }

            return type.IsNotation() || type.IsList()
                ? new Alias(SiteOf(operand))
                : UserOperator(conversion, method, operand);
        }

        if (conversion.Type.IsNumber() && operand.Type.IsNumber() && !kind.IsImplicit)
        {
            return new NumericCast(SiteOf(operand), conversion.Type.Kind());
        }

        var keepsValue = kind is { IsImplicit: true, IsDynamic: false, IsBoxing: false };
        return keepsValue ? new Alias(SiteOf(operand)) : Unsupported(conversion);
    }

    private Instruction UserOperator(IOperation operation, IMethodSymbol? method, params IOperation[] operands)
    {
        if (method is null)
        {
            return Unsupported(operation);
        }

        var arguments = InOrder(SitesOf(operands));
        return Inline(method, instance: null, operation.Syntax, (function, receiver) =>
            new FunctionCall(function, receiver, arguments)
        );
    }

    private Assignment ReadAssignment(IAssignmentOperation assignment) =>
        new(SiteOf(assignment.Target), SiteOf(assignment.Value));

    private Instruction ReadCompoundAssignment(ICompoundAssignmentOperation assignment)
    {
        var symbol = OperatorOf(assignment.OperatorKind);
        if (symbol == BinaryOperator.Add && assignment.Type.IsString())
        {
            var joined = new BinaryOperation(BinaryOperator.Add, SiteOf(assignment.Target), NamePart(assignment.Value));
            return new CompoundAssignment(joined);
        }

        if (symbol is null || !IsKnownOperator(assignment.OperatorMethod, assignment.Type))
        {
            return Unsupported(assignment);
        }

        return new CompoundAssignment(Arithmetic(symbol.Value, assignment.Target, assignment.Value, assignment));
    }

    private Instruction ReadIncrementOrDecrement(IIncrementOrDecrementOperation step)
    {
        if (!step.Type.IsNumber())
        {
            return Unsupported(step);
        }

        var symbol = step.Kind == OperationKind.Increment ? BinaryOperator.Add : BinaryOperator.Subtract;
        var one = builder.Add(step.Syntax, new NumberLiteral(1));
        var operation = new BinaryOperation(symbol, SiteOf(step.Target), one, step.Type.Kind());
        return new CompoundAssignment(operation) { IsPostfix = step.IsPostfix };
    }

    private Sequence ReadCoalesce(ICoalesceOperation coalesce) => WithSubject(coalesce.Value, subject =>
        {
            var isNull = builder.Add(coalesce.Value.Syntax, new NullTest(subject));
            return new Branch(isNull, SiteOf(coalesce.WhenNull), subject);
        });

    private Instruction ReadInterpolation(IInterpolatedStringOperation text)
    {
        Instruction joined = new TextLiteral("");
        foreach (var part in text.Parts)
        {
            var next = part switch
            {
                IInterpolatedStringTextOperation literal => SiteOf(literal.Text),
                IInterpolationOperation { Alignment: null, FormatString: null } hole => NamePart(hole.Expression),
                _ => builder.Add(part.Syntax, Unsupported(part)),
            };
            joined = new BinaryOperation(BinaryOperator.Add, builder.Add(text.Syntax, joined), next);
        }

        return joined;
    }

    /// <summary>A part of a region's name: a string or an int.</summary>
    private Site NamePart(IOperation part) =>
        part switch
        {
            IConversionOperation { Type.SpecialType: SpecialType.System_Object } boxed => NamePart(boxed.Operand),
            { Type.SpecialType: SpecialType.System_String } => SiteOf(part),
            { Type.SpecialType: SpecialType.System_Int32 } => builder.Add(part.Syntax, new IntegerToText(SiteOf(part))),
            _ => builder.Add(part.Syntax, Unsupported(part)),
        };
}
