using FormCompiler;

namespace Problems.Tests.Convergence;

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronLagrange1 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronLagrange2 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(2)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronLagrange3 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(3)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronLagrange4 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(4)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronLagrange5 : ScalarWave
{
    [Residual]
    private Form F([Lagrange(5)] Scalar u, Scalar v) => Diffusion(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronDiscontinuous0 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(0)] Scalar u, Scalar v) => Upwind(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronDiscontinuous1 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(1)] Scalar u, Scalar v) => InteriorPenalty(u, v, 1);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronDiscontinuous2 : ScalarWave
{
    [Residual]
    private Form F([DiscontinuousLagrange(2)] Scalar u, Scalar v) => InteriorPenalty(u, v, 2);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronRaviartThomas1 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronRaviartThomas2 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(2)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronRaviartThomas3 : VectorWave
{
    [Residual]
    private Form F([RaviartThomas(3)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronBdm1 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(1)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronBdm2 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(2)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronBdm3 : VectorWave
{
    [Residual]
    private Form F([BrezziDouglasMarini(3)] Vector u, Vector v) => GradDiv(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronNedelec1 : VectorWave
{
    [Residual]
    private Form F([Nedelec(1)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronNedelec2 : VectorWave
{
    [Residual]
    private Form F([Nedelec(2)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronNedelec3 : VectorWave
{
    [Residual]
    private Form F([Nedelec(3)] Vector u, Vector v) => CurlCurl(u, v);
}

[Problem(Cell.Tetrahedron)]
internal sealed partial class TetrahedronTensorNedelec1 : TensorWave
{
    [Residual]
    private Form F([Nedelec(1)] Tensor u, Tensor v) => CurlCurl(u, v);
}
