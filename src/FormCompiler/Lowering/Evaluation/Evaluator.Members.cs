using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// Reads members and elements. Those of the form's own lists and tuples are known now, and any other is an input.
internal sealed partial class Evaluator
{
    private bool _isInInitialValue;

    private static FormException NotReadable(string name) =>
        new(
            Rule.UnsupportedCode,
            $"'{name}' cannot be read from this value in a form. "
                + "Use the words of Notation, or read it in a property of type double."
        );

    private Value ReadMember(MemberAccess access, Frame frame)
    {
        var member = access.Member;
        if (access.Owner is not { } owner)
        {
            return ReadInput(RuntimeValue.OfMember(member, owner: null));
        }

        return Evaluate(owner, frame) switch
        {
            ListValue list when member.Name is "Length" or "Count" => (Quantity)graph.Constant(list.Elements.Length),
            TupleValue tuple when member.TupleItem is { } item => tuple.Items[item],
            RuntimeValue instance => ReadInput(RuntimeValue.OfMember(member, instance)),
            Quantity number when member.Name is "Real" or "Imaginary" or "Magnitude" or "Phase" => vocabulary.PartOf(
                number,
                member.Name
            ),
            _ => throw NotReadable(member.Name),
        };
    }

    private Value ReadElement(ElementAccess access, Frame frame)
    {
        var owner = Evaluate(access.List, frame);
        var indices = EvaluateAll(access.Indices, frame);
        return owner switch
        {
            ListValue list => list.ElementAt(indices).Read(),
            RuntimeValue list => ReadInput(RuntimeValue.OfElement(access, list, indices)),
            _ => throw NotReadable(""),
        };
    }

    private Value ReadInput(RuntimeValue input)
    {
        if (_isInInitialValue && !input.IsReadOnly)
        {
            throw new FormException(
                Rule.UnreadableMember,
                $"This initialiser would keep the value that '{input.Name}' had at construction, "
                    + "which a solve cannot see. Declare the member with => instead of =."
            );
        }

        return inputs.Read(input);
    }

    private Value EvaluateInitialValue(InitialValue initial, Frame frame)
    {
        var wasInInitialValue = _isInInitialValue;
        _isInInitialValue = true;
        try
        {
            return Evaluate(initial.Value, frame);
        }
        finally
        {
            _isInInitialValue = wasInInitialValue;
        }
    }
}
