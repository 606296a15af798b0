using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// Helpers, local functions and lambdas.
internal sealed partial class Evaluator
{
    public Integrals RunForm(int function, Value[] arguments)
    {
        store.Write(store.Guard, _yes);
        var form = Run(function, Instance.Problem, caller: null, [], arguments).As<Integrals>();
        var guard = (Quantity)store.Guard.Content;
        return guard.IsUniform
            ? form.Guarded(guard.Node)
            : throw new FormException(
                Rule.UnsupportedCode,
                $"Whether this throws varies in space, and a form can throw only for some values of its parameters. Give this branch a value.",
                Blame.Innermost(guard, node => node.Op == Op.Add).Site
            );
    }

    private Value Run(int index, Value receiver, Frame? caller, Dictionary<int, Slot> visible, Value[] arguments)
    {
        var function = program.Functions[index];
        budget.Spend(visible.Count);
        var frame = new Frame(index, receiver, caller, new(visible), store, _no);
        for (var i = 0; i < function.Parameters.Count; i++)
        {
            frame.Variables[function.Parameters[i]] = arguments[i] as Slot ?? store.Allocate(arguments[i]);
        }

        Evaluate(function.Body, frame);
        return frame.Result.Content == Store.Unassigned ? Nothing.Value : frame.Result.Read();
    }

    private Value Call(Instruction code, Frame frame)
    {
        var (receiver, visible) = Surroundings(code, frame);
        var arguments = Arguments(code.Operands.Skip(1), frame);
        return frame.IsInside(code.Index)
            ? throw new FormException(
                Rule.Recursion,
                $"'{program.Functions[code.Index].Name}' calls itself, and helpers are inlined. Write a loop with constant bounds instead."
            )
            : Run(code.Index, receiver, frame, visible, arguments);
    }

    // The variables are those of this moment: each round of a loop declares its own.
    private Closure Delegate(Instruction code, Frame frame)
    {
        var (receiver, visible) = Surroundings(code, frame);
        budget.Spend(visible.Count);
        var captured = new Dictionary<int, Slot>(visible);
        return new Closure(arguments => Run(code.Index, receiver, caller: null, captured, arguments));
    }

    private (Value Receiver, Dictionary<int, Slot> Visible) Surroundings(Instruction code, Frame frame) =>
        program.Functions[code.Index].IsNested ? (frame.Receiver, frame.Variables) : (Evaluate(code[0], frame), []);

    /// <summary>Evaluates in the order written, and puts each <see cref="Code.Argument"/> in its parameter's place among the arguments.</summary>
    private Value[] Arguments(IEnumerable<int> sites, Frame frame)
    {
        var values = new List<(int Position, Value Value)>();
        foreach (var site in sites)
        {
            var code = program.Instructions[site];
            values.Add(
                code.Code == Code.Argument ? (code.Index, Evaluate(code[0], frame)) : (-1, Evaluate(site, frame))
            );
        }

        return [.. values.OrderBy(argument => argument.Position).Select(argument => argument.Value)];
    }
}
