using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

// Runs blocks, and unrolls loops. A return, break or continue only raises a flag of the frame. Flags merge like any
// variable, so one may hold under a run-time condition only, and what follows it then becomes a branch.
internal sealed partial class Evaluator
{
    /// <summary>Runs the statement or round with this number. Gives false if there is none.</summary>
    private delegate bool Step(int number);

    private Nothing Execute(Statement statement, Site site, Frame frame)
    {
        switch (statement)
        {
            case Block block:
                RunSteps(index => TryRunStatement(block, index, frame), first: 0, site, frame);
                break;
            case Loop loop:
                RunLoop(round => TryRunRound(loop, round, frame), site, frame);
                break;
            case ForEach loop:
                var list = Evaluate<ListValue>(loop.List, frame);
                RunLoop(round => TryRunRound(loop, list, round, frame), site, frame);
                break;
            case Switch choice:
                Evaluate(choice.Body, frame);
                store.Write(frame.HasBroken, store.False);
                break;
            case Return exit:
                store.Write(frame.Result, Evaluate(exit.Value, frame));
                store.Write(frame.HasReturned, store.True);
                break;
            case Break:
                store.Write(frame.HasBroken, store.True);
                break;
            case Continue:
                store.Write(frame.HasContinued, store.True);
                break;
            default:
                throw new InvalidOperationException($"{statement.GetType().Name} cannot be run.");
        }

        return Nothing.Null;
    }

    private bool TryRunStatement(Block block, int index, Frame frame)
    {
        if (index == block.Statements.Count)
        {
            return false;
        }

        Evaluate(block.Statements[index], frame);
        return true;
    }

    private bool TryRunRound(Loop loop, int round, Frame frame)
    {
        if (round > 0)
        {
            Evaluate(loop.Step, frame);
        }

        var isTested = round > 0 || !loop.SkipsFirstTest;
        if (isTested && !LoopConditionHolds(loop.Condition, frame))
        {
            return false;
        }

        RunLoopBody(loop.Body, frame);
        return true;
    }

    private bool TryRunRound(ForEach loop, ListValue list, int round, Frame frame)
    {
        if (round == list.Elements.Length)
        {
            return false;
        }

        Assign(Locate(loop.Target, frame), list.Elements[round].Read());
        RunLoopBody(loop.Body, frame);
        return true;
    }

    private bool LoopConditionHolds(Site condition, Frame frame)
    {
        var truth = Evaluate<Quantity>(condition, frame).Node;
        if (!truth.IsConstant)
        {
            throw new FormException(
                Rule.NotConstant,
                "A loop is unrolled at build time, but this condition depends on a value that is read at run time. "
                    + "Loop up to a const, and put an if on the parameter inside.",
                condition
            );
        }

        return !truth.IsZero;
    }

    private void RunLoopBody(Site body, Frame frame)
    {
        Evaluate(body, frame);
        store.Write(frame.HasContinued, store.False);
    }

    private void RunLoop(Step round, Site site, Frame frame)
    {
        RunSteps(round, first: 0, site, frame);
        store.Write(frame.HasBroken, store.False);
    }

    /// <summary>Takes steps until there are no more or a flag is raised.</summary>
    private void RunSteps(Step step, int first, Site site, Frame frame)
    {
        var next = first;
        var hasJumped = HasJumped(frame);
        while (hasJumped.Node.IsZero)
        {
            if (!step(next))
            {
                return;
            }

            next++;
            hasJumped = HasJumped(frame);
        }

        // The remaining steps run only where no flag is raised, so they can take every flag to be false.
        Value RunRemainingSteps()
        {
            store.Write(frame.HasReturned, store.False);
            store.Write(frame.HasBroken, store.False);
            store.Write(frame.HasContinued, store.False);
            RunSteps(step, next, site, frame);
            return Nothing.Null;
        }

        store.Fork(hasJumped, site, whenTrue: () => Nothing.Null, whenFalse: RunRemainingSteps);
    }

    private Quantity HasJumped(Frame frame)
    {
        var hasReturned = (Quantity)frame.HasReturned.Content;
        var hasBroken = (Quantity)frame.HasBroken.Content;
        var hasContinued = (Quantity)frame.HasContinued.Content;
        if (hasBroken == store.False && hasContinued == store.False)
        {
            return hasReturned;
        }

        return Logic.Or(hasReturned.Node, Logic.Or(hasBroken.Node, hasContinued.Node));
    }
}
