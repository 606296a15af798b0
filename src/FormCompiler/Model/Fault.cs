namespace FormCompiler.Compiler.Model;

/// <summary>A mistake in a problem class, to be reported at a site. Its message gives the cause and the cure.</summary>
internal sealed record Fault(Rule Rule, Site Site, string Message);
