using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Calls of the notation, of System.Math, and of helpers, whose source is followed across files.
internal sealed partial class CodeReader
{
    /// <summary>The function of a method that has a body in this assembly.</summary>
    public FunctionModel FunctionOf(IMethodSymbol method, SyntaxNode declaration)
    {
        var definition = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        return FunctionOf(definition, declaration, () => ReadBody(definition, declaration));
    }

    /// <summary>Why a member has no body to inline.</summary>
    public Refusal MissingSource(ISymbol member, ITypeSymbol type)
    {
        var isOfSystem = member.ContainingNamespace?.ToDisplayString().Split('.')[0] == "System";
        if (!lookup.IsInThisAssembly(member) && type.IsSymbolic() && !isOfSystem)
        {
            return new Refusal(
                Rule.ExternalHelper,
                $"'{Title(member)}' is in the assembly {member.ContainingAssembly.Name}, "
                    + "and a helper is inlined from its source. "
                    + "Add its file to this project, for example with <Compile Include=\"...\" />."
            );
        }

        var cure = member.ContainingType.LibraryName() is null
            ? "Use the functions of Notation or System.Math, a loop, or a helper with source in this project. "
                + "A number can also come from a double property, and any function of position from a ScalarField."
            : "In a form, write a field by itself: it stands for its value at each point.";
        return new Refusal(Rule.UnsupportedCall, $"'{Title(member)}' cannot be compiled into a kernel. {cure}");
    }

    public static Refusal Overridable(ISymbol member) =>
        new(
            Rule.UnreadableMember,
            $"Which '{Title(member)}' runs is decided at run time, and a helper is inlined at build time. "
                + "Make the class sealed or the member not virtual, and use the object by its own class."
        );

    private static string Title(ISymbol member)
    {
        var named = (member as IMethodSymbol)?.AssociatedSymbol ?? member;
        return $"{member.ContainingType.Name}.{named.Name}".TrimStart('.');
    }

    /// <summary>Whether lowering knows the method by name.</summary>
    private static bool IsWord(IMethodSymbol method)
    {
        if (method.ContainingType.IsNotation())
        {
            return !method.IsOverride;
        }

        return method.IsStatic
            && method.ContainingType.ToDisplayString() is "System.Math" or "System.MathF" or "double"
            && method.ReturnType.IsNumber()
            && method.Parameters.All(parameter => parameter.Type.IsNumber());
    }

    /// <summary>The type from which a virtual member is looked up, or null if the member itself runs.</summary>
    private static ITypeSymbol? DispatchType(ISymbol member, IOperation? instance) =>
        instance is { Syntax: not BaseExpressionSyntax } && MemberLookup.IsVirtual(member) ? instance.Type : null;

    private Instruction ReadBody(IMethodSymbol method, SyntaxNode declaration) =>
        ModelOf(declaration).GetOperation(declaration, cancellation) switch
        {
            IMethodBodyBaseOperation member => Read((member.BlockBody ?? member.ExpressionBody)!),
            ILocalFunctionOperation { Body: { } body } => Read(body),
            IBlockOperation body => Read(body),
            _ => new Refusal(Rule.InvalidCode, $"'{method.Name}' has no valid body. Correct the C# first."),
        };

    private FunctionModel FunctionOf(IMethodSymbol method, SyntaxNode declaration, Func<Instruction> readBody) =>
        builder.Function(method, () =>
            new FunctionModel(
                (method.AssociatedSymbol ?? method).Name,
                new(method.Parameters.Select(builder.Variable)),
                builder.Defer(declaration, readBody),
                IsNested: method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction
            )
        );

    private Instruction ReadInvocation(IInvocationOperation call)
    {
        var method = call.TargetMethod;
        var arguments = ReadArguments(call.Arguments);
        if (method.MethodKind == MethodKind.DelegateInvoke)
        {
            return new DelegateCall(SiteOf(call.Instance!), arguments);
        }

        if (IsWord(method))
        {
            return new WordCall(
                method.Name,
                ReceiverOf(call.Instance),
                arguments,
                call.Type.Kind(),
                Excerpt(call.Syntax)
            );
        }

        return Inline(method, call.Instance, call.Syntax, (function, receiver) =>
            new FunctionCall(function, receiver, arguments)
        );
    }

    private Site? ReceiverOf(IOperation? instance) => instance is null ? null : SiteOf(instance);

    private EquatableArray<Argument> ReadArguments(IEnumerable<IArgumentOperation> operations)
    {
        var arguments = new List<Argument>();
        foreach (var argument in operations)
        {
            var value = SiteOf(argument.Value);
            if (argument.Parameter!.RefKind is RefKind.Ref or RefKind.Out)
            {
                value = builder.Add(argument.Syntax, new ByReference(value));
            }

            arguments.Add(new Argument(argument.Parameter.Ordinal, value));
        }

        return new(arguments);
    }

    private static EquatableArray<Argument> InOrder(IEnumerable<Site> values) =>
        new(values.Select((value, position) => new Argument(position, value)));

    /// <summary>Hands the code that a method runs, and its receiver, to <paramref name="use"/>.</summary>
    private Instruction Inline(
        IMethodSymbol method,
        IOperation? instance,
        SyntaxNode syntax,
        Func<FunctionModel, Site, Instruction> use
    )
    {
        var dispatchType = DispatchType(method, instance);
        var target = dispatchType is null ? method : lookup.Resolve(method, dispatchType);
        if (target is null && lookup.IsInThisAssembly(method))
        {
            return Overridable(method);
        }

        if (target is null || lookup.BodyOf(target) is not { } body)
        {
            return MissingSource(method, method.ReturnType);
        }

        var receiver = CheckedReceiver(SiteOf(instance, syntax), method, dispatchType, syntax);
        return use(FunctionOf(target, body), receiver);
    }

    // An override that was looked up for the problem holds for no other object of its base class.
    private Site CheckedReceiver(Site receiver, ISymbol member, ITypeSymbol? dispatchType, SyntaxNode syntax) =>
        lookup.MayBeProblem(dispatchType)
            ? builder.Add(syntax, new ProblemReceiver(receiver, Overridable(member)))
            : receiver;

    private Instruction ReadDelegate(IDelegateCreationOperation creation) =>
        creation.Target switch
        {
            IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda => ReadLambda(lambda),
            IMethodReferenceOperation group => ReadMethodGroup(group),
            IInvalidOperation => Invalid(creation),
            _ => Unsupported(creation),
        };

    private DelegateCreation ReadLambda(IAnonymousFunctionOperation lambda) =>
        new(FunctionOf(lambda.Symbol, lambda.Syntax, () => Read(lambda.Body)), NullAt(lambda.Syntax));

    private Instruction ReadMethodGroup(IMethodReferenceOperation group)
    {
        if (IsWord(group.Method) && group.Instance is null)
        {
            return ReadWordGroup(group.Method, group.Syntax);
        }

        if (group.Method.IsExtensionMethod && group.Instance is not null)
        {
            return Unsupported(group);
        }

        return Inline(group.Method, group.Instance, group.Syntax, (function, receiver) =>
            new DelegateCreation(function, receiver)
        );
    }

    // Sin stands for a => Sin(a).
    private DelegateCreation ReadWordGroup(IMethodSymbol word, SyntaxNode syntax)
    {
        var parameters = word.Parameters.Select(parameter =>
            builder.Add(syntax, new ParameterReference(builder.Variable(parameter)))
        );
        var call = new WordCall(word.Name, Receiver: null, InOrder(parameters), word.ReturnType.Kind(), word.Name);
        var function = FunctionOf(word, syntax, () => new Return(builder.Add(syntax, call)));
        return new DelegateCreation(function, NullAt(syntax));
    }
}
