namespace FormCompiler;

/// <summary>
/// A problem could not be solved: its system is singular, Newton's method failed, or a value was not finite. The
/// message says which, and what to try.
/// </summary>
public class SolveException : Exception
{
    internal SolveException(string message, Exception? cause = null)
        : base(message, cause) { }
}
