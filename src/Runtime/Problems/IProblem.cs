using System.ComponentModel;
using FormCompiler.Problems;

namespace FormCompiler;

/// <summary>
/// A class marked <see cref="ProblemAttribute"/>. The generator implements this, and <c>Solve</c> extends it.
/// </summary>
public interface IProblem
{
    /// <summary>For generated code only.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    ProblemState State { get; }
}
