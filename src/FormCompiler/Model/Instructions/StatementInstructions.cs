namespace FormCompiler.Compiler.Model;

/// <summary>An instruction for a block, a loop or a jump, which has effects but no value.</summary>
internal abstract record Statement : Instruction;

internal sealed record Block(EquatableArray<Site> Statements) : Statement;

/// <summary>A for, while or do loop. The step runs between two rounds, before the condition is tested.</summary>
internal sealed record Loop(Site Condition, Site Body, Site Step) : Statement
{
    /// <summary>Whether the first round runs untested, as in a do loop.</summary>
    public bool SkipsFirstTest { get; init; }
}

internal sealed record ForEach(Site Target, Site List, Site Body) : Statement;

/// <summary>The scope that a break leaves. The cases themselves are branches in the body.</summary>
internal sealed record Switch(Site Body) : Statement;

internal sealed record Return(Site Value) : Statement;

internal sealed record Break : Statement;

internal sealed record Continue : Statement;
