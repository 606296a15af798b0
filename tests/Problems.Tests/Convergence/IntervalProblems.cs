using FormCompiler;

namespace Problems.Tests.Convergence;

[Problem(Cell.Interval)]
internal sealed partial class IntervalLagrange1 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalLagrange2 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalLagrange3 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalLagrange4 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalLagrange5 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(5)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalDiscontinuous0 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(0)] Scalar u, Scalar v) => Upwind(u, v);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalDiscontinuous1 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) => InteriorPenalty(u, v, 1);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalDiscontinuous2 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(2)] Scalar u, Scalar v) => InteriorPenalty(u, v, 2);
}

[Problem(Cell.Interval)]
internal sealed partial class IntervalDiscontinuous3 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(3)] Scalar u, Scalar v) => InteriorPenalty(u, v, 3);
}
