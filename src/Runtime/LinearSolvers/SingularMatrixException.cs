namespace FormCompiler.LinearSolvers;

/// <summary>A matrix is singular to working precision. Its caller explains that in the problem's terms.</summary>
/// <param name="row">Where a null vector is large, or −1 if that is not known.</param>
internal sealed class SingularMatrixException(int row) : Exception("The matrix is singular.")
{
    public int Row { get; } = row;
}
