namespace FormCompiler;

/// <summary>
/// Solves first with a parameter at an easy value, then moves it to its own value in steps whose size adapts.
/// </summary>
/// <param name="Parameter">The name of a double property, as in <c>nameof(problem.Viscosity)</c>.</param>
/// <param name="From">The easy value.</param>
public sealed record Continuation(string Parameter, double From);
