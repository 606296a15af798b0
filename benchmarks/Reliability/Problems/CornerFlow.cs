using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>
/// Stokes flow in a corner, with the stream function r^(1 + λ) f(θ). The goal is the mean flow along x.
/// </summary>
[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class CornerFlow
{
    /// <summary>A lid slides past a wall at a right angle, so the velocity jumps there.</summary>
    public static Case UnderLid(Random random)
    {
        const double Right = Math.PI / 2;
        static (double, double) Stream(double theta)
        {
            var (sin, cos) = Math.SinCos(theta);
            return (
                (Right * theta - Right * Right) * sin + theta * cos,
                (Right * theta - Right * Right + 1) * cos + (Right - theta) * sin
            );
        }

        return ToCase(Mesh.UnitSquare(random.Next(2, 9), random.Next(2, 9)), Right, power: 0, Stream);
    }

    /// <summary>Around the re-entrant corner of an L, where λ is the least root of sin λω = λ.</summary>
    public static Case AroundStep(Random random)
    {
        const double Angle = 1.5 * Math.PI;
        const double Power = 0.5444837367824639;
        static (double, double) Stream(double theta)
        {
            var share = Math.Cos(Power * Angle);
            var (fastSin, fastCos) = Math.SinCos((1 + Power) * theta);
            var (slowSin, slowCos) = Math.SinCos((1 - Power) * theta);
            var value = share * (fastSin / (1 + Power) - slowSin / (1 - Power)) - fastCos + slowCos;
            return (value, share * (fastCos - slowCos) + (1 + Power) * fastSin - (1 - Power) * slowSin);
        }

        var mesh = Mesh.Rectangle((-1, -1), (1, 1), random.OneOf(2, 4, 6), random.OneOf(4, 6, 8))
            .WithoutCells(point => point.X > 0 && point.Y < 0);
        return ToCase(mesh, Angle, Power, Stream);
    }

    private static Case ToCase(Mesh mesh, double angle, double power, Func<double, (double Value, double Slope)> stream)
    {
        (double X, double Y) AtUnitRadius(double theta)
        {
            var (value, slope) = stream(theta);
            var (sin, cos) = Math.SinCos(theta);
            return (slope * cos + (1 + power) * value * sin, slope * sin - (1 + power) * value * cos);
        }

        var problem = new CornerFlow();
        problem.U.Fix(Region.Boundary, point =>
        {
            var (x, y) = AtUnitRadius(RadialModels.Angle(point));
            var scale = Math.Pow(FirstMeshes.Radius(point), power);
            return (scale * x, scale * y);
        });
        return new Case(
            problem,
            mesh,
            problem.Goals.Along,
            RadialModels.IntegralOverSquareSector(power, angle, theta => AtUnitRadius(theta).X)
        );
    }

    [Residual]
    private Form F([Lagrange(2)] Vector u, [Lagrange(1)] Scalar p, Vector v, Scalar q) =>
        (Inner(Grad(u), Grad(v)) - p * Div(v) - Div(u) * q) * dx;

    [Goal]
    private Form Along(Vector u) => u[0] * dx;
}
