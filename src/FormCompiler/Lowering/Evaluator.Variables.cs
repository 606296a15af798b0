using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// Variables, arrays and the members of run-time objects.
internal sealed partial class Evaluator
{
    private bool _isInitializing;

    private static Slot Element(Value list, IEnumerable<Value> indices) =>
        indices.Aggregate(new Slot(0, list), (slot, index) =>
        {
            var slots = slot.Read().As<ListValue>().Slots;
            return slots[index.As<Quantity>().Index(slots.Length, "this array")];
        });

    /// <summary>The target of an assignment: a slot, or a tuple of targets.</summary>
    private Value Locate(int site, Frame frame) => At<Value>(site, () => program.Instructions[site] switch
            {
                { Code: Code.Local or Code.Parameter } code => frame[code.Index],
                { Code: Code.Declare } code => frame.Variables[code.Index] = store.Allocate(Store.Unassigned),
                { Code: Code.Discard } => store.Allocate(Store.Unassigned),
                { Code: Code.Tuple } code => new TupleValue([.. code.Operands.Select(item => Locate(item, frame))]),
                { Code: Code.Member, Operands.Count: > 1 } code when Evaluate(code[0], frame) is ListValue list =>
                    Element(list, EvaluateAll(code.Operands.Skip(1), frame)),
                { Code: Code.Refusal } => Evaluate(site, frame),
                _ => throw new FormException(
                    Rule.UnsupportedCode,
                    $"A form can assign only to its own variables and arrays. Use a local variable."
                ),
            });

    private Value Assign(Value target, Value value)
    {
        if (target is TupleValue targets)
        {
            return new TupleValue([.. targets.Items.Zip(value.As<TupleValue>().Items, Assign)]);
        }

        store.Write((Slot)target, value);
        return value;
    }

    private Value Update(Instruction code, int site, Frame frame)
    {
        var slot = (Slot)Locate(code[0], frame);
        var before = slot.Read();
        var after = Assign(slot, Operate(site, before, Evaluate(code[1], frame)));
        return code.Index == 1 ? before : after;
    }

    private ListValue List(Instruction code, Frame frame) =>
        store.List(
            code.Operands.SelectMany(site =>
                program.Instructions[site] is { Code: Code.Spread } spread
                    ? Evaluate<ListValue>(spread[0], frame).Items
                    : [Evaluate(site, frame)]
            )
        );

    private Value NewArray(Instruction code, Frame frame)
    {
        int[] lengths = [.. code.Operands.Select(site => Evaluate<Quantity>(site, frame).Integer("An array's length"))];
        Value Filled(int axis) =>
            axis == lengths.Length
                ? code.Type is >= DataType.Bool and <= DataType.Double
                    ? _no
                    : Nothing.Value
                : lengths[axis] >= 0
                    ? store.List(Enumerable.Range(0, lengths[axis]).Select(_ => Filled(axis + 1)))
                    : throw new FormException(
                        Rule.IndexOutOfRange,
                        $"An array cannot have the length {lengths[axis]}."
                    );
        return Filled(0);
    }

    private Value Member(Instruction code, Frame frame)
    {
        var member = program.Members[code.Index];
        var operands = EvaluateAll(code.Operands, frame);
        return (operands.FirstOrDefault(), member) switch
        {
            (ListValue list, { Name: "" }) => Element(list, operands.Skip(1)).Read(),
            (ListValue list, { Name: "Length" or "Count" }) => (Quantity)graph.Constant(list.Slots.Length),
            (TupleValue tuple, { TupleItem: { } item }) => tuple.Items[item],
            (var owner, _) when owner is null or Instance => Input(member, (Instance?)owner, operands.Skip(1)),
            _ => throw new FormException(
                Rule.UnsupportedCode,
                $"'{member.Name}' cannot be read from this value in a form. Use the words of Notation, or read it in a property of type double."
            ),
        };
    }

    private Value Input(MemberModel member, Instance? owner, IEnumerable<Value> indices)
    {
        var input = Inputs.Reach(member, owner, indices.Select(index => index.As<Quantity>().Integer("An index")));
        return _isInitializing && !input.IsFixed
            ? throw new FormException(
                Rule.UnreadableMember,
                $"This initialiser would keep the value that '{input.Name}' had at construction, which a solve cannot see. Declare the member with => instead of =."
            )
            : inputs.Read(input, member);
    }

    private Value Initializer(Instruction code, Frame frame)
    {
        var wasInitializing = _isInitializing;
        _isInitializing = true;
        try
        {
            return Evaluate(code[0], frame);
        }
        finally
        {
            _isInitializing = wasInitializing;
        }
    }
}
