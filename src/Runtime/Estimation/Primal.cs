using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// A level's solution as the estimates of all goals see it. It has taken what they need from the Jacobian, so that the
/// Jacobian can be freed before the dual is solved.
/// </summary>
internal sealed class Primal
{
    public Primal(JacobianSystem jacobian, double[] u)
    {
        Problem = jacobian.Problem;
        U = u;
        Magnitudes = jacobian.Latest.Magnitudes(u);
        FreeModes = jacobian.Latest.Free.Modes;
        LoadedSupports = PointSupports.Loaded(jacobian, u);
        BoundaryDefect = Spaces.BoundaryDefect.Of(Problem.Space, u, Problem.Fixed, Enriched);
    }

    public DiscreteProblem Problem { get; }

    /// <summary>The coefficients of u_h.</summary>
    public double[] U { get; }

    /// <summary>The space one degree higher, in which the dual lives.</summary>
    public FunctionSpace Enriched => Problem.Space.Enriched;

    /// <inheritdoc cref="LinearSystem.Magnitudes"/>
    public double[] Magnitudes { get; }

    /// <summary>The constants and rigid motions that are free.</summary>
    public FreeMode[] FreeModes { get; }

    /// <summary>The supports at points and on edges that carry load.</summary>
    public List<LoadedSupport> LoadedSupports { get; }

    /// <summary>g − u_h on the fixed boundary, in the enriched space; null if the conditions hold exactly.</summary>
    public double[]? BoundaryDefect { get; }
}
