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

    private Instruction ReadParameter(IParameterReferenceOperation reference)
    {
        var parameter = reference.Parameter;
        if (parameter.ContainingSymbol is INamedTypeSymbol { IsExtension: true })
        {
            return new ThisReference();
        }

        // The parameter of a primary constructor is a field in all but name.
        if (parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor })
        {
            var owner = builder.Add(reference.Syntax, new ThisReference());
            return ReadStored(parameter, parameter.Type, owner, reference.Syntax);
        }

        return new ParameterReference(builder.Variable(parameter));
    }

    private Instruction ReadElement(IArrayElementReferenceOperation element)
    {
        if (!element.Indices.All(index => index.Type.IsNumber()))
        {
            return Unsupported(element);
        }

        var array = element.ArrayReference;
        var arrayTypeName = lookup.NameInProblem(array.Type!);
        return new ElementAccess(SiteOf(array), SitesOf(element.Indices), element.Type!.Model(), arrayTypeName);
    }

    private Instruction ReadField(IFieldReferenceOperation reference)
    {
        var field = reference.Field;
        var owner = ReceiverOf(reference.Instance);
        if (!field.ContainingType.IsTupleType)
        {
            var member = (ISymbol?)lookup.PropertyOver(field) ?? field;
            return ReadStored(member, field.Type, owner, reference.Syntax);
        }

        var items = field.ContainingType.TupleElements;
        for (var item = 0; item < items.Length; item++)
        {
            if (items[item].CorrespondingTupleField?.Name == field.CorrespondingTupleField?.Name)
            {
                return new MemberAccess(lookup.Describe(field, field.Type) with { TupleItem = item }, owner);
            }
        }

        return Unsupported(reference);
    }

    private Instruction ReadProperty(IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        var instance = reference.Instance;
        if (property.IsIndexer)
        {
            return ReadIndexer(reference);
        }

        if (property.ContainingType.IsNotation())
        {
            var noArguments = EquatableArray<Argument>.Empty;
            return new WordCall(property.Name, ReceiverOf(instance), noArguments, property.Type.Kind(), Origin: null);
        }

        if (property.Name == "Length" && instance?.Type is IArrayTypeSymbol { Rank: > 1 })
        {
            return Unsupported(reference);
        }

        return instance is null
            ? ReadPropertyOf(owner: null, reference)
            : WithSubject(instance, owner => ReadPropertyOf(owner, reference));
    }

    private Instruction ReadIndexer(IPropertyReferenceOperation reference)
    {
        var indexer = reference.Property;
        var type = indexer.ContainingType;
        if (type.IsNotation())
        {
            return new Subscript(SiteOf(reference.Instance!), ReadArguments(reference.Arguments));
        }

        if (type.IsList() && indexer.Parameters is [{ Type.SpecialType: SpecialType.System_Int32 }])
        {
            var list = SiteOf(reference.Instance!);
            var indices = SitesOf([reference.Arguments[0].Value]);
            return new ElementAccess(list, indices, indexer.Type.Model(), lookup.NameInProblem(type));
        }

        return new Refusal(
            Rule.UnsupportedCall,
            $"The indexer of {type.Name} cannot be compiled into a kernel. "
                + "Read it in a property of type double or ScalarField."
        );
    }

    private Instruction ReadPropertyOf(Site? owner, IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        var syntax = reference.Syntax;
        var dispatchType = DispatchType(property, reference.Instance);
        var target = dispatchType is null ? property : lookup.Resolve(property, dispatchType);
        var receiver = owner is { } site ? CheckedReceiver(site, property, dispatchType, syntax) : NullAt(syntax);

        Instruction? inlined = null;
        if (target is { SetMethod: null, GetMethod: { } getter } && lookup.BodyOf(getter) is { } body)
        {
            inlined = new FunctionCall(FunctionOf(getter, body), receiver, EquatableArray<Argument>.Empty);
        }

        if (IsNeededAtBuildTime(property.Type))
        {
            return inlined
                ?? (target is null ? Overridable(property) : ReadStored(target, property.Type, receiver, syntax));
        }

        var atRunTime = ReadAtRunTime(reference, owner, isComputed: inlined is not null);
        return inlined is null ? atRunTime : new Attempt(builder.Add(syntax, inlined), builder.Add(syntax, atRunTime));
    }

    private Instruction ReadAtRunTime(IPropertyReferenceOperation reference, Site? owner, bool isComputed)
    {
        var property = reference.Property;

        // Generated code can only say this.Property, which is not base.Property where the two differ.
        if (reference.Instance?.Syntax is BaseExpressionSyntax && MemberLookup.IsVirtual(property))
        {
            return new Refusal(
                Rule.UnreadableMember,
                $"'base.{property.Name}' cannot be read at each solve. Read it in a property of type double."
            );
        }

        return isComputed
            ? new MemberAccess(lookup.Describe(property, property.Type) with { IsOpaque = true }, owner)
            : ReadStored(property, property.Type, owner, reference.Syntax);
    }

    /// <summary>A member that holds a value and has no code but, perhaps, an initialiser.</summary>
    private Instruction ReadStored(ISymbol member, ITypeSymbol type, Site? owner, SyntaxNode syntax)
    {
        if (!IsNeededAtBuildTime(type))
        {
            return FixedCount(member, type) is { } count
                ? new NumberLiteral(count)
                : new MemberAccess(lookup.Describe(member, type), owner);
        }

        // The items of a read-only array can still be replaced.
        if (!type.IsList() && lookup.InitializerOf(member) is { } clause)
        {
            var function = builder.Function(member.OriginalDefinition, () => InitializerAsFunction(member, clause));
            var call = new FunctionCall(function, owner ?? NullAt(syntax), EquatableArray<Argument>.Empty);
            return new InitialValue(builder.Add(syntax, call));
        }

        if (!lookup.IsInThisAssembly(member) && type.IsSymbolic())
        {
            return MissingSource(member, type);
        }

        if (type.IsString())
        {
            return new Refusal(
                Rule.NotConstant,
                $"A name must be known at build time, but '{member.Name}' can change at run time. Make it a const. "
                    + "A program can give a region's name another meaning with BindRegion."
            );
        }

        return new Refusal(
            Rule.UnreadableMember,
            $"'{member.Name}' can be given another value at run time, but forms are compiled at build time. "
                + "Declare it as a property with =>, "
                + "or as a double, ScalarField, VectorField or TensorField, which are read at each solve."
        );
    }

    // A read-only int with a constant value can bound a loop. A struct may have skipped its initialisers.
    private int? FixedCount(ISymbol member, ITypeSymbol type)
    {
        var isAlwaysInitialised = member.IsStatic || member.ContainingType.IsReferenceType;
        if (type.Kind() != DataType.Integer || !isAlwaysInitialised || MemberLookup.IsVirtual(member))
        {
            return null;
        }

        var clause = lookup.InitializerOf(member);
        return clause is null ? null : ModelOf(clause).GetConstantValue(clause.Value, cancellation).Value as int?;
    }

    private FunctionModel InitializerAsFunction(ISymbol member, EqualsValueClauseSyntax clause)
    {
        var body = builder.Defer(clause, () =>
        {
            var initializer = ModelOf(clause).GetOperation(clause, cancellation) as ISymbolInitializerOperation;
            return new Return(SiteOf(initializer?.Value, clause));
        });
        return new FunctionModel(member.Name, EquatableArray<VariableId>.Empty, body, IsNested: false);
    }
}
