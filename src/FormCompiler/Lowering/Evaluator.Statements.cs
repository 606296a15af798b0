using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// A return, break or continue raises a flag. Flags merge like any variable, so one may hold under a run-time condition only.
internal sealed partial class Evaluator
{
    private Nothing Execute(Instruction code, int site, Frame frame)
    {
        switch (code.Code)
        {
            case Code.Block:
                Repeat(site, frame, round => round < code.Operands.Count && Perform(code[round], frame));
                break;
            case Code.Loop:
                Loop(site, frame, round =>
                    (round == 0 || Perform(code[2], frame))
                    && (round < code.Index || Continues(code[0], frame))
                    && Round(code[1], frame)
                );
                break;
            case Code.ForEach:
                ForEach(code, site, frame);
                break;
            case Code.Switch:
                Evaluate(code[0], frame);
                store.Write(frame.Broke, _no);
                break;
            case Code.Return:
                store.Write(frame.Result, Evaluate(code[0], frame));
                store.Write(frame.Returned, _yes);
                break;
            case Code.Break or Code.Continue:
                store.Write(code.Code == Code.Break ? frame.Broke : frame.Continued, _yes);
                break;
            default:
                throw new InvalidOperationException($"{code.Code} is not a statement.");
        }

        return Nothing.Value;
    }

    private bool Perform(int site, Frame frame)
    {
        Evaluate(site, frame);
        return true;
    }

    private bool Round(int body, Frame frame)
    {
        Evaluate(body, frame);
        store.Write(frame.Continued, _no);
        return true;
    }

    private bool Continues(int condition, Frame frame) =>
        Evaluate<Quantity>(condition, frame).Node is { IsConstant: true } truth
            ? !truth.IsZero
            : throw new FormException(
                Rule.NotConstant,
                $"A loop is unrolled at build time, but this condition depends on a value that is read at run time. Loop up to a const, and put an if on the parameter inside.",
                condition
            );

    private void ForEach(Instruction code, int site, Frame frame)
    {
        var slots = Evaluate<ListValue>(code[1], frame).Slots;
        Loop(site, frame, round =>
        {
            if (round == slots.Length)
            {
                return false;
            }

            Assign(Locate(code[0], frame), slots[round].Read());
            return Round(code[2], frame);
        });
    }

    private void Loop(int site, Frame frame, Func<int, bool> step)
    {
        Repeat(site, frame, step);
        store.Write(frame.Broke, _no);
    }

    /// <summary>Takes steps until one returns false or a flag is raised. Where a flag may be raised, the remaining steps are a branch.</summary>
    private void Repeat(int site, Frame frame, Func<int, bool> step, int round = 0)
    {
        var stopped = Stopped(frame);
        for (; stopped.Node.IsZero; stopped = Stopped(frame))
        {
            if (!step(round++))
            {
                return;
            }
        }

        store.Fork(
            stopped,
            site,
            () => Nothing.Value,
            () =>
            {
                Array.ForEach([frame.Returned, frame.Broke, frame.Continued], flag => store.Write(flag, _no));
                Repeat(site, frame, step, round);
                return Nothing.Value;
            }
        );
    }

    private Quantity Stopped(Frame frame)
    {
        var (returned, broke, continued) = (
            (Quantity)frame.Returned.Content,
            (Quantity)frame.Broke.Content,
            (Quantity)frame.Continued.Content
        );
        return broke == _no && continued == _no
            ? returned
            : Logic.Or(returned.Node, Logic.Or(broke.Node, continued.Node));
    }
}
