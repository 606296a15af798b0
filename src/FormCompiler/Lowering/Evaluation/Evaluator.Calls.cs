using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// Inlines helpers, local functions and lambdas.
internal sealed partial class Evaluator
{
    private Value Run(FunctionModel function, Scope scope, Value[] arguments, Frame? caller)
    {
        var frame = new Frame(function, CopyOf(scope), caller, store);
        for (var i = 0; i < function.Parameters.Count; i++)
        {
            // A ref or out argument is the caller's own variable.
            frame.Scope.Variables[function.Parameters[i]] = arguments[i] as Variable ?? store.Allocate(arguments[i]);
        }

        Evaluate(function.Body, frame);
        return frame.Result.Content == Nothing.Unassigned ? Nothing.Null : frame.Result.Read();
    }

    private Value CallFunction(FunctionCall call, Frame frame)
    {
        var scope = ScopeOf(call.Function, call.Receiver, frame);
        var arguments = EvaluateArguments(call.Arguments, frame);
        if (frame.IsInside(call.Function))
        {
            throw new FormException(
                Rule.Recursion,
                $"'{call.Function.Name}' calls itself, and helpers are inlined. "
                    + "Write a loop with constant bounds instead."
            );
        }

        return Run(call.Function, scope, arguments, caller: frame);
    }

    private Closure CreateDelegate(DelegateCreation creation, Frame frame)
    {
        // It captures the variables of this moment: each round of a loop declares its own.
        var captured = CopyOf(ScopeOf(creation.Function, creation.Receiver, frame));
        return new Closure(arguments => Run(creation.Function, captured, arguments, caller: null));
    }

    private Value CallDelegate(DelegateCall call, Frame frame)
    {
        var closure = Evaluate<Closure>(call.Delegate, frame);
        return closure.Invoke(EvaluateArguments(call.Arguments, frame));
    }

    private RuntimeValue EvaluateProblemReceiver(ProblemReceiver check, Frame frame)
    {
        if (Evaluate(check.Receiver, frame) != RuntimeValue.Problem)
        {
            throw new FormException(check.Otherwise);
        }

        return RuntimeValue.Problem;
    }

    /// <summary>What a function sees when it starts: the scope around it if it is nested, else its receiver.</summary>
    private Scope ScopeOf(FunctionModel function, Site receiver, Frame frame) =>
        function.IsNested ? frame.Scope : new Scope(Evaluate(receiver, frame), Variables: []);

    /// <summary>A scope with the same variables, which later declarations in the original do not change.</summary>
    private Scope CopyOf(Scope scope)
    {
        budget.Spend(scope.Variables.Count);
        return new Scope(scope.Receiver, new Dictionary<VariableId, Variable>(scope.Variables));
    }

    /// <summary>Evaluates the arguments in the order written, and gives them in that of the parameters.</summary>
    private Value[] EvaluateArguments(EquatableArray<Argument> arguments, Frame frame)
    {
        var values = new Value[arguments.Count];
        foreach (var argument in arguments)
        {
            values[argument.Position] = Evaluate(argument.Value, frame);
        }

        return values;
    }
}
