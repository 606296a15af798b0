using System.Numerics;
using FormCompiler;
using static FormCompiler.Notation;
using Vector = FormCompiler.Vector;

namespace Problems.Tests.Convergence;

/// <summary>
/// A problem on the unit box whose solution has a plane wave in each component. Its goals are the squared error and one
/// component's integral.
/// </summary>
internal abstract class Manufactured
{
    public static double Wave(Point point, int i) =>
        Math.Sin(Number(i, 0) * point.X + Number(i, 1) * point.Y + Number(i, 2) * point.Z + i + 1);

    public static double IntegralOfFirstWave(int dimension) =>
        Enumerable
            .Range(0, dimension)
            .Select(axis => new Complex(0, Number(0, axis)))
            .Aggregate(Complex.Exp(Complex.ImaginaryOne), (product, k) => product * (Complex.Exp(k) - 1) / k)
            .Imaginary;

    protected static Scalar Wave(int i) => Sin(Dot(Vector(axis => Number(i, axis)), Position) + i + 1);

    protected static Vector Waves(int first) => Vector(i => Wave(first + i));

    private static Vector Vector(Func<int, Scalar> entry) =>
        Dimension == 1 ? Vec(entry(0))
        : Dimension == 2 ? Vec(entry(0), entry(1))
        : Vec(entry(0), entry(1), entry(2));

    private static double Number(int i, int axis) => 1.7 - 0.9 * ((i + 2 * axis) % 4);
}

internal abstract class ScalarWave : Manufactured
{
    private static Scalar Exact => Wave(0);

    protected static Form Diffusion(Scalar u, Scalar v) => (Dot(Grad(u), Grad(v)) + Div(Grad(Exact)) * v) * dx;

    protected static Form InteriorPenalty(Scalar u, Scalar v, int degree)
    {
        var penalty = 2.0 * (degree + 1) * (degree + 1) * FacetArea / CellVolume;
        return Diffusion(u, v)
            + (
                Avg(penalty) * Jump(u) * Jump(v)
                - Dot(Avg(Grad(u)), Jump(v, Normal))
                - Dot(Jump(u, Normal), Avg(Grad(v)))
            ) * dS
            + (penalty * (u - Exact) * v - Dot(Grad(u), Normal) * v - (u - Exact) * Dot(Grad(v), Normal)) * ds;
    }

    /// <summary>Transport along x.</summary>
    protected static Form Upwind(Scalar u, Scalar v) =>
        ((u - Exact - Dx(Exact, 0)) * v - u * Dx(v, 0)) * dx
        + Jump(Max(Normal[0], 0) * u) * Jump(v) * dS
        + Normal[0] * Conditional(Normal[0] > 0, u, Exact) * v * ds;

    [Goal]
    protected Form SquaredError(Scalar u) => Pow(u - Exact, 2) * dx;

    [Goal]
    protected Form Integral(Scalar u) => u * dx;
}

internal abstract class VectorWave : Manufactured
{
    private static Vector Exact => Waves(0);

    protected static Form Diffusion(Vector u, Vector v) =>
        (Inner(Sym(Grad(u)), Grad(v)) + Dot(Div(Sym(Grad(Exact))), v)) * dx;

    protected static Form GradDiv(Vector u, Vector v) => (Div(u) * Div(v) + Dot(u - Exact + Grad(Div(Exact)), v)) * dx;

    protected static Form CurlCurl(Vector u, Vector v) =>
        (Dot(Curl(u), Curl(v)) + Dot(u - Exact - Curl(Curl(Exact)), v)) * dx;

    [Goal]
    protected Form SquaredError(Vector u) => Dot(u - Exact, u - Exact) * dx;

    [Goal]
    protected Form Integral(Vector u) => u[0] * dx;
}

internal abstract class TensorWave : Manufactured
{
    private static Tensor Exact => Dimension == 2 ? Mat(Waves(0), Waves(2)) : Mat(Waves(0), Waves(3), Waves(6));

    protected static Form GradDiv(Tensor u, Tensor v) =>
        (Dot(Div(u), Div(v)) + Inner(u - Exact + Grad(Div(Exact)), v)) * dx;

    protected static Form CurlCurl(Tensor u, Tensor v) =>
        (Inner(Curl(u), Curl(v)) + Inner(u - Exact - Curl(Curl(Exact)), v)) * dx;

    protected static Form Diffusion(Tensor u, Tensor v) =>
        (
            Inner(Dx(u, 0), Dx(v, 0))
            + Inner(Dx(u, 1), Dx(v, 1))
            + Inner((u - Exact).T + Dx(Dx(Exact, 0), 0) + Dx(Dx(Exact, 1), 1), v)
        ) * dx;

    [Goal]
    protected Form SquaredError(Tensor u) => Inner(u - Exact, u - Exact) * dx;

    [Goal]
    protected Form Integral(Tensor u) => u[0, 0] * dx;
}
