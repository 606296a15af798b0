namespace FormCompiler;

/// <summary>Newton's method did not converge.</summary>
public sealed class NewtonException : SolveException
{
    internal NewtonException(string message, IReadOnlyList<double> residuals, Exception? cause = null)
        : base(message, cause) => Residuals = residuals;

    /// <summary>The Euclidean norm of the residual at each iteration.</summary>
    public IReadOnlyList<double> Residuals { get; }
}
