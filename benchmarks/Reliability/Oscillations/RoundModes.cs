using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>Modes on curved domains.</summary>
internal static class RoundModes
{
    /// <summary>A disc that lacks a wedge. Some of its modes are singular at the centre.</summary>
    public static Case DrawSector(Random random)
    {
        var gap = random.Between(0.3, 2);
        var wedge = Sketch.From((0, 0)).LineTo((3 * Math.Cos(gap), -3 * Math.Sin(gap))).LineTo((3, 0)).Close();
        var model = new MembraneModes();
        model.U.Fix(Region.Boundary, 0);
        var index = random.Next(6);
        var roots = Enumerable.Range(1, 8).SelectMany(number => BesselRoots(number * Math.PI / (Math.Tau - gap)));
        var mesh = (Sketch.Disc((0, 0), radius: 1) - wedge).ToMesh();
        return new Case(model, mesh, model.Eigenvalue(index), Math.Pow(roots.Order().ElementAt(index), 2));
    }

    /// <summary>The eigenvalues are 0, and twice each multiple of the rim's curvature.</summary>
    public static Case DrawSteklov(Random random)
    {
        var radius = random.LogBetween(1e-3, 1e3);
        var model = new SteklovModes();
        var index = random.Next(3, 10);
        var multiple = (index + 1) / 2;
        return new Case(model, Sketch.Disc((0, 0), radius).ToMesh(), model.Eigenvalue(index), multiple / radius);
    }

    private static IEnumerable<double> BesselRoots(double order)
    {
        const double Step = 0.5;
        const double End = 12;

        double Bessel(double at) => SpecialFunctions.BesselJ(order, at);
        for (var left = Step; left < End; left += Step)
        {
            if (Bessel(left) * Bessel(left + Step) < 0)
            {
                yield return Brent.FindRoot(Bessel, left, left + Step, accuracy: 1e-14);
            }
        }
    }
}

[Problem(Cell.Triangle, AdaptDegree = true)]
internal sealed partial class SteklovModes
{
    [Residual]
    private Form F([Lagrange(1)] Scalar u, Scalar v) => Dot(Grad(u), Grad(v)) * dx == Eigenvalue * u * v * ds;
}
