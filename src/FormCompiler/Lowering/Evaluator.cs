using System.Globalization;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Runs a form's C# at build time on symbolic values: helpers are inlined, loops unrolled and run-time branches merged.</summary>
internal sealed partial class Evaluator(
    ProgramModel program,
    Graph graph,
    Vocabulary vocabulary,
    Inputs inputs,
    Origins origins,
    Store store,
    Budget budget
)
{
    private readonly Quantity _no = graph.Zero;
    private readonly Quantity _yes = graph.One;

    private static long Cost(Value value) =>
        value switch
        {
            Quantity quantity => quantity.Rank == 2
                ? quantity.Entries.Length * quantity.Columns / 2
                : quantity.Rows - 1,
            Integrals form => form.Terms.Count,
            ListValue list => list.Slots.Length,
            TextValue text => text.Text.Length,
            _ => 0,
        };

    // A mistake is traced back through each name to the expression behind it, unless that is a mere symbol or number.
    private static Value Named(Value value, int site, bool isLocal = false) =>
        value is Quantity quantity
            ? quantity.At(site, quantity.Site is null || (isLocal && quantity.Sources.Count == 0) ? [] : [quantity])
            : value;

    private static T At<T>(int site, Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (FormException error) when (error.Site is null)
        {
            throw error.At(site);
        }
    }

    private T Evaluate<T>(int site, Frame frame)
        where T : Value
    {
        var value = Evaluate(site, frame);
        return value as T ?? At(site, value.As<T>);
    }

    private Value Evaluate(int site, Frame frame)
    {
        try
        {
            using var level = budget.Descend();
            return Dispatch(program.Instructions[site], site, frame);
        }
        catch (FormException error) when (error.Site is null)
        {
            throw error.At(site);
        }
    }

    private Value Dispatch(Instruction code, int site, Frame frame) =>
        code.Code switch
        {
            Code.Refusal => throw new FormException((Rule)code.Index, $"{code.Text}"),
            Code.Throw => throw new FormException(
                Rule.UnsupportedCode,
                $"A form can throw only for some values of its parameters, but it always gets here. Give this branch a value."
            )
            {
                Throw = code.Origin,
            },
            Code.Null => Nothing.Value,
            Code.Number => Named((Quantity)graph.Constant(code.Number), site),
            Code.Text => new TextValue(code.Text),
            Code.Digits => new TextValue(
                Evaluate<Quantity>(code[0], frame).Integer("A number in a name").ToString(CultureInfo.InvariantCulture)
            ),
            Code.Local or Code.Parameter => Named(frame[code.Index].Read(), site, isLocal: code.Code == Code.Local),
            Code.Declare => Locate(site, frame),
            Code.Reference => Locate(code[0], frame),
            Code.Assign => Assign(Locate(code[0], frame), Evaluate(code[1], frame)),
            Code.Update => Update(code, site, frame),
            Code.Binary => Chain(site, frame),
            Code.Word => Word(code, site, frame),
            Code.Convert => Convert(code.Type, Evaluate<Quantity>(code[0], frame), site),
            Code.IsNull => IsNull(Evaluate(code[0], frame)),
            Code.Branch => Branch(code, site, frame),
            Code.Sequence => EvaluateAll(code.Operands, frame)[^1],
            Code.Attempt => Attempt(code, frame),
            Code.Tuple => new TupleValue(EvaluateAll(code.Operands, frame)),
            Code.List => List(code, frame),
            Code.NewArray => NewArray(code, frame),
            Code.This => frame.Receiver,
            Code.Problem => Evaluate(code[0], frame) == Instance.Problem
                ? Instance.Problem
                : throw new FormException(Rule.UnreadableMember, $"{code.Text}"),
            Code.Member => Named(Member(code, frame), site),
            Code.Initializer => Initializer(code, frame),
            Code.Call => Named(Call(code, frame), site),
            Code.Delegate => Delegate(code, frame),
            Code.Invoke => Named(
                Evaluate<Closure>(code[0], frame).Invoke(Arguments(code.Operands.Skip(1), frame)),
                site
            ),
            _ => Execute(code, site, frame),
        };

    private Value[] EvaluateAll(IEnumerable<int> sites, Frame frame) =>
        [.. sites.Select(site => Evaluate(site, frame))];

    // a + b + c + … leans to the left and may be thousands deep, so it is walked with a loop.
    private Value Chain(int site, Frame frame)
    {
        var links = new Stack<int>();
        for (; program.Instructions[site].Code == Code.Binary; site = program.Instructions[site][0])
        {
            links.Push(site);
        }

        var value = Evaluate(site, frame);
        foreach (var link in links)
        {
            value = Operate(link, value, Evaluate(program.Instructions[link][1], frame));
        }

        return value;
    }

    private Value Operate(int site, Value left, Value right)
    {
        var code = program.Instructions[site];
        return At(site, () =>
            Traced(code, Cost(left) + Cost(right), () => vocabulary.Operate(code.Text, code.Type, left, right, site))
        );
    }

    private Value Word(Instruction code, int site, Frame frame)
    {
        var arguments = Arguments(code.Operands, frame);
        return Traced(code, arguments.Sum(Cost), () => vocabulary.Apply(code.Text, code.Type, arguments, site));
    }

    private Value Traced(Instruction code, long cost, Func<Value> compute)
    {
        budget.Spend(cost);
        var firstId = graph.Count;
        var result = compute();
        if (code.Origin is not null)
        {
            origins.Record(result, firstId, code.Origin);
        }

        return result;
    }

    private static Quantity Convert(DataType type, Quantity number, int site) =>
        number.With([Arithmetic.Convert(type, number.Node)]).At(site, [number]);

    private Quantity IsNull(Value value) =>
        value is Instance || (value is Quantity quantity && quantity.Node.Contains(SymbolKind.Data))
            ? throw new FormException(
                Rule.NotConstant,
                $"Whether this is null is known only at run time. Give it a value that is never null, or test a bool parameter."
            )
        : value is Nothing ? _yes
        : _no;

    private Value Branch(Instruction code, int site, Frame frame) =>
        store.Fork(
            Evaluate<Quantity>(code[0], frame),
            site,
            () => Evaluate(code[1], frame),
            () => Evaluate(code[2], frame)
        );

    private Value Attempt(Instruction code, Frame frame)
    {
        try
        {
            return budget.Trial(() => Evaluate(code[0], frame));
        }
        catch (FormException error) when (error.Throw is null)
        {
            return Evaluate(code[1], frame);
        }
    }
}
