namespace FormCompiler;

/// <summary>
/// How the dual solution, which weighs the residual, is made more accurate than the problem's own elements allow.
/// </summary>
public enum DualMethod
{
    /// <summary>
    /// Solve the dual problem one degree higher, and stop on a guarded bound. This is the one to trust.
    /// </summary>
    Enriched,

    /// <summary>
    /// Solve it with the problem's own elements, extrapolate from patches, and stop when the estimate alone is small,
    /// as Rognes and Logg do. It is the cheapest, and sharp on smooth problems, but near singularities it can miss most
    /// of the error.
    /// </summary>
    Extrapolated,
}
