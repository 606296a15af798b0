using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Ends the lowering of one form. Without a site, it gets that of the instruction being evaluated.</summary>
internal sealed class FormException(Rule rule, FormattableString message, int? site = null) : Exception(FormattableString.Invariant(message))
{
    public Rule Rule { get; } = rule;

    public int? Site { get; } = site;

    public FormException At(int site) => new(Rule, message, site);
}
