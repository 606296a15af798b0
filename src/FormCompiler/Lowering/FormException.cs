using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Ends the lowering of one form. Without a site, it gets that of the instruction being evaluated.</summary>
internal sealed class FormException(Rule rule, FormattableString message, int? site = null)
    : Exception(FormattableString.Invariant(message))
{
    public Rule Rule { get; } = rule;

    public int? Site { get; } = site;

    /// <summary>The source text of the user's own throw, if this stands for one. It is a mistake only where no branch avoids it.</summary>
    public string? Throw { get; init; }

    public FormException At(int site) => new(Rule, message, site) { Throw = Throw };
}
