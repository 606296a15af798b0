using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Calls of the notation, of System.Math, and of helpers, whose source is followed across files.
internal sealed partial class CodeReader
{
    /// <summary>The index of a method that has a body in this assembly.</summary>
    public int Function(IMethodSymbol method, SyntaxNode declaration)
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        return Function(method, declaration, () => ModelOf(declaration).GetOperation(declaration, cancellation) switch
            {
                IMethodBodyBaseOperation member => Read((member.BlockBody ?? member.ExpressionBody)!),
                ILocalFunctionOperation { Body: { } body } => Read(body),
                IBlockOperation body => Read(body),
                _ => Instruction.Refusal(Rule.InvalidCode, $"'{method.Name}' has no valid body. Correct the C# first."),
            });
    }

    /// <summary>Why a method has no body to inline.</summary>
    public Instruction Missing(ISymbol member, ITypeSymbol type) =>
        !lookup.IsInThisAssembly(member)
        && type.IsSymbolic()
        && member.ContainingNamespace?.ToDisplayString().Split('.')[0] != "System"
            ? Instruction.Refusal(
                Rule.ExternalHelper,
                $"'{Title(member)}' is in the assembly {member.ContainingAssembly.Name}, and a helper is inlined from its source. Add its file to this project, for example with <Compile Include=\"...\" />."
            )
            : Instruction.Refusal(
                Rule.UnsupportedCall,
                $"'{Title(member)}' cannot be compiled into a kernel. "
                    + (
                        member.ContainingType.LibraryName() is null
                            ? "Use the functions of Notation or System.Math, a loop, or a helper with source in this project. A number can also come from a double property, and any function of position from a ScalarField."
                            : "In a form, write a field by itself: it stands for its value at each point."
                    )
            );

    public static Instruction Overridable(ISymbol member) =>
        Instruction.Refusal(
            Rule.UnreadableMember,
            $"Which '{Title(member)}' runs is decided at run time, and a helper is inlined at build time. Make the class sealed or the member not virtual, and use the object by its own class."
        );

    private static string Title(ISymbol member) =>
        $"{member.ContainingType.Name}.{((member as IMethodSymbol)?.AssociatedSymbol ?? member).Name}".TrimStart('.');

    private static bool IsWord(IMethodSymbol method) =>
        method.ContainingType.IsNotation()
            ? !method.IsOverride
            : method.IsStatic
                && method.ContainingType.ToDisplayString() is "System.Math" or "System.MathF" or "double"
                && method.ReturnType.IsNumber()
                && method.Parameters.All(parameter => parameter.Type.IsNumber());

    private static bool IsDispatched(ISymbol member, IOperation? instance) =>
        instance is { Syntax: not BaseExpressionSyntax } && MemberLookup.IsVirtual(member);

    private int Function(IMethodSymbol method, SyntaxNode declaration, Func<Instruction> readBody) =>
        builder.Function(method, () =>
            new FunctionModel(
                (method.AssociatedSymbol ?? method).Name,
                new(method.Parameters.Select(builder.Variable)),
                builder.Defer(declaration, readBody),
                IsNested: method.MethodKind is MethodKind.LocalFunction or MethodKind.AnonymousFunction
            )
        );

    private Instruction Invocation(IInvocationOperation call) =>
        call.TargetMethod switch
        {
            { MethodKind: MethodKind.DelegateInvoke } => new(
                Code.Invoke,
                [Site(call.Instance!), .. Arguments(call.Arguments)]
            ),
            var method when IsWord(method) => Word(method.Name, call, call.Instance, call.Arguments),
            var method => Inline(
                Code.Call,
                method,
                call.Instance,
                IsDispatched(method, call.Instance),
                Arguments(call.Arguments),
                call.Syntax
            ),
        };

    private Instruction Word(
        string word,
        IOperation operation,
        IOperation? instance,
        IEnumerable<IArgumentOperation> arguments
    ) =>
        new(Code.Word, instance is null ? Arguments(arguments) : [Site(instance), .. Arguments(arguments)])
        {
            Text = word,
            Type = operation.Type.Kind(),
            Origin = operation is IInvocationOperation ? Excerpt(operation.Syntax) : null,
        };

    private int[] Arguments(IEnumerable<IArgumentOperation> arguments) =>
        [
            .. arguments.Select(argument =>
            {
                var value = Site(argument.Value);
                var passed = argument.Parameter!.RefKind is RefKind.Ref or RefKind.Out
                    ? builder.Add(argument.Syntax, new(Code.Reference, value))
                    : value;
                return builder.Add(argument.Syntax, new(Code.Argument, passed) { Index = argument.Parameter.Ordinal });
            }),
        ];

    private Instruction Inline(
        Code code,
        IMethodSymbol method,
        IOperation? instance,
        bool isVirtual,
        int[] arguments,
        SyntaxNode syntax
    ) => Inline(code, method, Site(instance, syntax), isVirtual ? instance!.Type : null, arguments, syntax);

    /// <summary>A call or a delegate. A virtual method is looked up from <paramref name="dispatchType"/>.</summary>
    private Instruction Inline(
        Code code,
        IMethodSymbol method,
        int receiver,
        ITypeSymbol? dispatchType,
        int[] arguments,
        SyntaxNode syntax
    )
    {
        var target = dispatchType is null ? method : lookup.Resolve(method, dispatchType);
        if (target is null || lookup.BodyOf(target) is not { } body)
        {
            return target is null && lookup.IsInThisAssembly(method)
                ? Overridable(method)
                : Missing(method, method.ReturnType);
        }

        return new(code, [Checked(receiver, method, dispatchType, syntax), .. arguments])
        {
            Index = Function(target, body),
        };
    }

    // An override that was looked up for the problem holds for no other object of its base class.
    private int Checked(int receiver, ISymbol member, ITypeSymbol? dispatchType, SyntaxNode syntax) =>
        lookup.MayBeProblem(dispatchType)
            ? builder.Add(syntax, new(Code.Problem, receiver) { Text = Overridable(member).Text })
            : receiver;

    private Instruction Delegate(IDelegateCreationOperation creation) =>
        creation.Target switch
        {
            IAnonymousFunctionOperation { Symbol.IsAsync: false } lambda => new(
                Code.Delegate,
                Site(null, lambda.Syntax)
            )
            {
                Index = Function(lambda.Symbol, lambda.Syntax, () => Read(lambda.Body)),
            },
            IMethodReferenceOperation group when IsWord(group.Method) && group.Instance is null => WordGroup(group),
            IMethodReferenceOperation { Method.IsExtensionMethod: true, Instance: not null } group => Unsupported(
                group
            ),
            IMethodReferenceOperation group => Inline(
                Code.Delegate,
                group.Method,
                group.Instance,
                IsDispatched(group.Method, group.Instance),
                [],
                group.Syntax
            ),
            IInvalidOperation => Invalid(creation),
            _ => Unsupported(creation),
        };

    // Sin stands for a => Sin(a).
    private Instruction WordGroup(IMethodReferenceOperation group)
    {
        int[] parameters =
        [
            .. group.Method.Parameters.Select(parameter =>
                builder.Add(group.Syntax, new(Code.Parameter) { Index = builder.Variable(parameter) })
            ),
        ];
        var word = new Instruction(Code.Word, parameters)
        {
            Text = group.Method.Name,
            Type = group.Method.ReturnType.Kind(),
            Origin = group.Method.Name,
        };
        return new(Code.Delegate, Site(null, group.Syntax))
        {
            Index = Function(group.Method, group.Syntax, () => new(Code.Return, builder.Add(group.Syntax, word))),
        };
    }
}
