using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// A mistake that ends the lowering of one form. Without a site, it gets that of the instruction being evaluated.
/// Numbers in its message are formatted in the invariant culture, so that every build agrees.
/// </summary>
internal sealed class FormException(Rule rule, string message, Site? site = null) : Exception(message)
{
    public FormException(Refusal refusal)
        : this(refusal.Rule, refusal.Message) { }

    public Rule Rule { get; } = rule;

    public Site? Site { get; } = site;

    /// <summary>The user's own throw, if this stands for one. It is a mistake only where no branch avoids it.</summary>
    public Throw? UserThrow { get; init; }

    public FormException At(Site site) => new(Rule, Message, site) { UserThrow = UserThrow };
}
