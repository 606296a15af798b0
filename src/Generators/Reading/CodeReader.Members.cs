using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// A property or field is inlined where its source fixes its value, and is otherwise read at each solve.
internal sealed partial class CodeReader
{
    private static bool IsNeededAtBuildTime(ITypeSymbol type) =>
        type.IsSymbolic() || type.IsString() || type.TypeKind == TypeKind.Delegate;

    private Instruction Parameter(IParameterReferenceOperation reference)
    {
        var parameter = reference.Parameter;
        return parameter.ContainingSymbol switch
        {
            INamedTypeSymbol { IsExtension: true } => new(Code.This),
            IMethodSymbol { MethodKind: MethodKind.Constructor } => Stored(
                parameter,
                parameter.Type,
                [builder.Add(reference.Syntax, new(Code.This))],
                reference.Syntax
            ),
            _ => new(Code.Parameter) { Index = builder.Variable(parameter) },
        };
    }

    private Instruction Element(IArrayElementReferenceOperation element) =>
        element.Indices.All(index => index.Type.IsNumber())
            ? Member(
                lookup.DescribeElement(element.ArrayReference.Type!, element.Type!),
                [Site(element.ArrayReference), .. Sites(element.Indices)]
            )
            : Unsupported(element);

    private Instruction Field(IFieldReferenceOperation reference)
    {
        var field = reference.Field;
        int[] owner = reference.Instance is null ? [] : [Site(reference.Instance)];
        if (field.ContainingType.IsTupleType)
        {
            var item = field
                .ContainingType.TupleElements.Select(element => element.CorrespondingTupleField)
                .ToList()
                .FindIndex(other => other?.Name == field.CorrespondingTupleField?.Name);
            return item < 0
                ? Unsupported(reference)
                : Member(lookup.Describe(field, field.Type) with { TupleItem = item }, owner);
        }

        return Stored((ISymbol?)lookup.PropertyOver(field) ?? field, field.Type, owner, reference.Syntax);
    }

    private Instruction Property(IPropertyReferenceOperation reference)
    {
        var (property, instance) = (reference.Property, reference.Instance);
        if (property.ContainingType.IsNotation())
        {
            return Word(property.IsIndexer ? "[]" : property.Name, reference, instance, reference.Arguments);
        }

        if (property.IsIndexer)
        {
            return
                property.ContainingType.IsList()
                && property.Parameters is [{ Type.SpecialType: SpecialType.System_Int32 }]
                ? Member(
                    lookup.Describe(property, property.Type),
                    [Site(instance!), Site(reference.Arguments[0].Value)]
                )
                : Instruction.Refusal(
                    Rule.UnsupportedCall,
                    $"The indexer of {property.ContainingType.Name} cannot be compiled into a kernel. Read it in a property of type double or ScalarField."
                );
        }

        if (property.Name == "Length" && instance?.Type is IArrayTypeSymbol { Rank: > 1 })
        {
            return Unsupported(reference);
        }

        return instance is null
            ? Property(reference, [])
            : WithSubject(instance, owner => Property(reference, [owner]));
    }

    private Instruction Property(IPropertyReferenceOperation reference, int[] owner)
    {
        var (property, syntax) = (reference.Property, reference.Syntax);
        var dispatchType = IsDispatched(property, reference.Instance) ? reference.Instance!.Type : null;
        var target = dispatchType is null ? property : lookup.Resolve(property, dispatchType);
        var receiver = owner.Length == 0 ? Site(null, syntax) : Checked(owner[0], property, dispatchType, syntax);
        var computed =
            target is { SetMethod: null, GetMethod: { } getter } && lookup.BodyOf(getter) is { } body
                ? new Instruction(Code.Call, receiver) { Index = Function(getter, body) }
                : null;
        if (IsNeededAtBuildTime(property.Type))
        {
            return computed
                ?? (target is null ? Overridable(property) : Stored(target, property.Type, [receiver], syntax));
        }

        // Generated code can only say this.Property, which is not base.Property where the two differ.
        var read =
            reference.Instance?.Syntax is BaseExpressionSyntax && MemberLookup.IsVirtual(property)
                ? Instruction.Refusal(
                    Rule.UnreadableMember,
                    $"'base.{property.Name}' cannot be read at each solve. Read it in a property of type double."
                )
            : computed is null ? Stored(property, property.Type, owner, syntax)
            : Member(lookup.Describe(property, property.Type) with { IsOpaque = true }, owner);
        return computed is null ? read : new(Code.Attempt, builder.Add(syntax, computed), builder.Add(syntax, read));
    }

    private Instruction Stored(ISymbol member, ITypeSymbol type, int[] owner, SyntaxNode syntax)
    {
        if (!IsNeededAtBuildTime(type))
        {
            return FixedCount(member, type) ?? Member(lookup.Describe(member, type), owner);
        }

        // The items of a read-only array can still be replaced.
        if (!type.IsList() && lookup.InitializerOf(member) is { } clause)
        {
            var function = builder.Function(member.OriginalDefinition, () =>
                new FunctionModel(
                    member.Name,
                    EquatableArray<int>.Empty,
                    builder.Defer(clause, () => Initializer(clause)),
                    IsNested: false
                )
            );
            return new(
                Code.Initializer,
                builder.Add(
                    syntax,
                    new(Code.Call, owner.Length > 0 ? owner[0] : Site(null, syntax)) { Index = function }
                )
            );
        }

        return !lookup.IsInThisAssembly(member) && type.IsSymbolic() ? Missing(member, type)
            : type.IsString()
                ? Instruction.Refusal(
                    Rule.NotConstant,
                    $"A name must be known at build time, but '{member.Name}' can change at run time. Make it a const."
                )
            : Instruction.Refusal(
                Rule.UnreadableMember,
                $"'{member.Name}' can be given another value at run time, but forms are compiled at build time. Declare it as a property with =>, or as a double, ScalarField, VectorField or TensorField, which are read at each solve."
            );
    }

    // A read-only int with a constant value can bound a loop. A struct may have skipped its initialisers.
    private Instruction? FixedCount(ISymbol member, ITypeSymbol type) =>
        type.Kind() == DataType.Integer
        && (member.IsStatic || member.ContainingType.IsReferenceType)
        && !MemberLookup.IsVirtual(member)
        && lookup.InitializerOf(member) is { } clause
        && ModelOf(clause).GetConstantValue(clause.Value, cancellation).Value is int count
            ? Number(count)
            : null;

    private Instruction Initializer(EqualsValueClauseSyntax clause) =>
        new(
            Code.Return,
            Site((ModelOf(clause).GetOperation(clause, cancellation) as ISymbolInitializerOperation)?.Value, clause)
        );

    private Instruction Member(MemberModel member, int[] operands) =>
        new(Code.Member, operands) { Index = builder.Member(member) };
}
