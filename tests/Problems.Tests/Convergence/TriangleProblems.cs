using FormCompiler;

namespace Problems.Tests.Convergence;

[Problem(Cell.Triangle)]
internal sealed partial class TriangleLagrange1 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleLagrange2 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleLagrange3 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleLagrange4 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleLagrange5 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(5)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleDiscontinuous0 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(0)] Scalar u, Scalar v) => Upwind(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleDiscontinuous1 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) => InteriorPenalty(u, v, 1);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleDiscontinuous2 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(2)] Scalar u, Scalar v) => InteriorPenalty(u, v, 2);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleDiscontinuous3 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(3)] Scalar u, Scalar v) => InteriorPenalty(u, v, 3);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleRaviartThomas1 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleRaviartThomas2 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(2)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleRaviartThomas3 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(3)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleBdm1 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleBdm2 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(2)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleBdm3 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(3)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleNedelec1 : VectorWave
{
    [Residual]
    private Form F([Nedelec(1)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleNedelec2 : VectorWave
{
    [Residual]
    private Form F([Nedelec(2)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleNedelec3 : VectorWave
{
    [Residual]
    private Form F([Nedelec(3)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleVectorLagrange2 : VectorWave
{
    [Residual]
    private Form F([Lagrange(2)] Vector u, Vector v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleTensorLagrange2 : TensorWave
{
    [Residual]
    private Form F([Lagrange(2)] Tensor u, Tensor v) => Diffusion(u, v);
}

[Problem(Cell.Triangle)]
internal sealed partial class TriangleTensorBdm1 : TensorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(1)] Tensor u, Tensor v) => GradDiv(u, v);
}
