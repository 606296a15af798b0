using FormCompiler.Estimation;
using FormCompiler.Meshes;

namespace FormCompiler;

/// <summary>One mesh of an adaptive run, and what was found on it.</summary>
public sealed class Level
{
    // The bare mesh, without the tables that solving on it built.
    private readonly MeshData _mesh;

    internal Level(
        int number,
        string name,
        Solution solution,
        Estimate estimate,
        double errorBound,
        double tolerance,
        TimeSpan elapsed
    )
    {
        (Number, Name, _mesh, DofCount, NewtonIterations) = (
            number,
            name,
            solution.Mesh.Data,
            solution.DofCount,
            solution.NewtonIterations
        );
        (Value, ErrorEstimate, IndicatorSum) = (estimate.Value, estimate.Error, estimate.IndicatorSum);
        (ErrorBound, Tolerance, Elapsed) = (errorBound, tolerance, elapsed);
    }

    /// <summary>Zero for the first.</summary>
    public int Number { get; }

    /// <summary>The name of the goal, or "residual norm" in a run without one.</summary>
    public string Name { get; }

    /// <summary>The mesh.</summary>
    public Mesh Mesh => field ??= new Mesh(_mesh);

    /// <summary>The number of cells.</summary>
    public int CellCount => _mesh.CellCount;

    /// <summary>The number of dofs, the fixed ones included.</summary>
    public int DofCount { get; }

    /// <summary>M(u_h). NaN in a run without a goal.</summary>
    public double Value { get; }

    /// <summary>The signed estimate of M(u) − M(u_h). In a run without a goal, the norm of the residual.</summary>
    public double ErrorEstimate { get; }

    /// <summary>
    /// The guarded size of the error, which is what must fall below the tolerance. It is infinite on the first levels, until their trend
    /// shows how far the estimate can be trusted. With <see cref="DualMethod.Extrapolated"/>, or without a goal, it is just the estimate's size.
    /// </summary>
    public double ErrorBound { get; }

    /// <summary>The value plus the estimate. It is usually far more accurate than the value, but the bound is not about it.</summary>
    public double CorrectedValue => Value + ErrorEstimate;

    /// <summary>The sum of the cells' error indicators.</summary>
    public double IndicatorSum { get; }

    /// <summary>The absolute tolerance, or the relative one at this level's value if that is larger.</summary>
    public double Tolerance { get; }

    /// <summary>How many Jacobians the solve took.</summary>
    public int NewtonIterations { get; }

    /// <summary>The time from the start of the run to the end of this level.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Set only while the progress callback runs, so that a result does not keep every level's solution alive.</summary>
    internal (Solution Solution, Estimate Estimate)? Fields { get; private set; }

    /// <summary>The size, the value and the errors, on one line.</summary>
    public override string ToString() =>
        FormattableString.Invariant(
            $"level {Number}: {DofCount} dofs, {(double.IsNaN(Value) ? Name : FormattableString.Invariant($"{Name} = {Value:G10}"))}, estimate {ErrorEstimate:0.00e+00}, bound {Adaptivity.LevelTable.Size(ErrorBound)}"
        );

    /// <summary>The mesh, in an object that this level does not keep, and so neither the tables that using it builds.</summary>
    internal Mesh TransientMesh() => new(_mesh);

    internal void Announce(Action<Level>? progress, Solution solution, Estimate estimate)
    {
        Fields = (solution, estimate);
        try
        {
            progress?.Invoke(this);
        }
        finally
        {
            Fields = null;
        }
    }
}
