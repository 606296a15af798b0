using FormCompiler.Algebra;
using FormCompiler.Spaces;

namespace FormCompiler.LinearSolvers;

/// <summary>Solves with a sequence of matrices that share one structurally symmetric pattern, with every diagonal entry stored.</summary>
internal interface ILinearSolver : IDisposable
{
    /// <summary>The method in use, such as "sparse Cholesky".</summary>
    string Name { get; }

    /// <summary>Takes the next matrix, whose values stay untouched until the next call.</summary>
    /// <param name="matrix">It may be the last one, with new values.</param>
    /// <param name="isNearLast">It differs little from the last one, whose factors or hierarchy may go on serving as a preconditioner.</param>
    /// <exception cref="SingularMatrixException">The matrix is singular to working precision.</exception>
    /// <exception cref="NotFiniteNumberException">An entry is not finite.</exception>
    /// <exception cref="InsufficientMemoryException">The factors would not fit in memory.</exception>
    void Prepare(SparseMatrix matrix, bool isNearLast = false);

    /// <summary>Returns x with A x = b, or Aᵀ x = b. It never returns an x that it has not checked.</summary>
    /// <param name="rightSide">b.</param>
    /// <param name="transpose">Whether to solve with Aᵀ.</param>
    /// <param name="tolerance">The relative accuracy that suffices, in a measure free of units. Zero asks for working precision.</param>
    /// <exception cref="SingularMatrixException">The matrix is singular to working precision.</exception>
    double[] Solve(double[] rightSide, bool transpose = false, double tolerance = 0);
}

/// <summary>What a solver may want to know beyond the matrix. The functions are called only when needed.</summary>
/// <param name="Dimension">Of the mesh.</param>
/// <param name="Coordinates">A position for each row: [row, axis]. Rows on one mesh entity are consecutive and share it.</param>
/// <param name="Fields">The unknown to which each row belongs.</param>
/// <param name="IsSymmetric">The matrix is known to be symmetric up to round-off. It may still be indefinite.</param>
/// <param name="IsElliptic">There is one unknown, scalar or vector, in a Lagrange space, so multigrid is worth trying.</param>
/// <param name="NearNullSpace">For an elliptic problem, the constants and, for a vector, the rigid rotations: [vector][row].</param>
/// <param name="LinearSubspace">For an elliptic problem of degree above 1, its subspace of degree 1; otherwise null.</param>
internal sealed record SystemStructure(
    int Dimension,
    Func<double[]> Coordinates,
    Func<int[]> Fields,
    bool IsSymmetric,
    bool IsElliptic,
    Func<double[][]> NearNullSpace,
    Func<Subspace>? LinearSubspace
)
{
    /// <summary>The space whose dofs the rows are, and the names of its fields, where the matrix is a problem's own.</summary>
    public (FunctionSpace Space, string[] Names)? Unknowns { get; init; }
}

/// <param name="Prolongation">[row, coarse row]. It knows nothing of fixed dofs, whose rows and columns in the matrix are those of the identity.</param>
/// <param name="Structure">Of the coarse rows.</param>
internal sealed record Subspace(SparseMatrix Prolongation, SystemStructure Structure);

/// <param name="row">Where a null vector is large, or −1 if that is not known.</param>
internal sealed class SingularMatrixException(int row) : Exception("The matrix is singular.")
{
    public int Row { get; } = row;
}
