namespace FormCompiler.Solvers;

/// <summary>
/// The Jacobian of a problem as a solve moves from point to point. It is assembled again only where it may have
/// changed. It holds most of a solve's memory, and whoever makes it disposes of it.
/// </summary>
internal sealed class JacobianSystem(DiscreteProblem problem) : IDisposable
{
    private LinearSystem? _system;
    private double[]? _point;
    private bool _isDisposed;

    public DiscreteProblem Problem => problem;

    /// <summary>The Jacobian, wherever it was last assembled.</summary>
    public LinearSystem Latest
    {
        get
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return _system ??= new LinearSystem(problem, problem.Space, problem.Fixed, isReused: !IsConstant);
        }
    }

    private bool IsConstant => problem.Setup.Definition.IsLinear;

    /// <summary>The Jacobian at u, which the caller does not change afterwards.</summary>
    /// <param name="u">The coefficients of the unknowns.</param>
    /// <param name="isNearLast">Whether u is so near the last point that its factors may precondition.</param>
    public LinearSystem At(double[] u, bool isNearLast = false)
    {
        var isAssembled = _point is not null;
        if (isAssembled && (IsConstant || _point == u))
        {
            return Latest;
        }

        // If the assembly fails, the matrix belongs to no point.
        _point = null;
        Latest.SetJacobian(u, isNearLast && isAssembled);
        _point = u;
        return Latest;
    }

    public void Dispose()
    {
        _system?.Dispose();
        _system = null;
        _isDisposed = true;
    }
}
