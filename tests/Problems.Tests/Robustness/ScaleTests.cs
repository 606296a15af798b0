using FormCompiler;
using Problems.Tests.Models;

namespace Problems.Tests.Robustness;

internal sealed class ScaleTests
{
    [Test]
    public void AnAdaptiveRunIsTheSameInAnyUnitsAndAnywhere([Values] DualMethod dual)
    {
        double[] Run(double origin, double length, double unit, double conductivity)
        {
            var source = conductivity * unit / (length * length);
            var problem = new Poisson
            {
                Origin = origin,
                Length = length,
                Conductivity = conductivity,
                Constant = source,
                Wave = source,
            };
            problem.ProbeX = origin + 0.75 * length;
            problem.ProbeY = origin + 0.5 * length;
            problem.U.Fix(["left", "bottom"], point => unit * Math.Pow((point.X - origin) / length, 2));
            var result = problem.Solve(
                SampleMeshes.Square(origin, length, 4),
                problem.Goals.Probe,
                1e-6 * unit,
                new AdaptiveOptions { Dual = dual, MaxLevels = 4 }
            );
            return
            [
                .. result.Levels.SelectMany(level =>
                    new[] { level.DofCount, level.Value / unit, level.ErrorEstimate / unit }
                ),
            ];
        }

        var expected = Run(0, 1, 1, 1);
        foreach (
            var (origin, length, unit, conductivity) in new[]
            {
                (0, 1e-9, 1e-12, 1e15),
                (0, 1e6, 1e9, 1e-20),
                (1e6, 1, 1, 1),
                (-3e-3, 1e-9, 1e30, 1e30),
            }
        )
        {
            Assert.That(
                Run(origin, length, unit, conductivity),
                Is.EqualTo(expected).Within(1e-7),
                $"origin {origin}, length {length}"
            );
        }
    }

    [TestCase(1e-9, 1e-15, 1e20)]
    [TestCase(1e6, 1e12, 1e-30)]
    public void NewtonTakesTheSameStepsInAnyUnits(double length, double unit, double scale)
    {
        static (double Mean, int Iterations) Run(double length, double unit, double scale)
        {
            var problem = new Semilinear(Reaction.Bratu)
            {
                Rate = 6.5 / (length * length),
                Unit = unit,
                Scale = scale,
            };
            problem.U.Fix(Region.Boundary, 0);
            var solution = problem.Solve(SampleMeshes.Square(0, length, 8));
            return (solution.Evaluate(problem.Goals.Total) / (unit * length * length), solution.NewtonIterations);
        }

        Assert.That(Run(length, unit, scale), Is.EqualTo(Run(1, 1, 1)).Within(1e-12));
    }

    [TestCase(0, 1e-6, 1e-3, 1e3)]
    [TestCase(0, 1e6, 1e21, 3e3)]
    [TestCase(0, 1e-9, 1e-12, 1e-3)]
    [TestCase(1e6, 1, 1.8e-5, 1.2)]
    public void FlowsOfOneReynoldsNumberAreSimilar(double origin, double length, double viscosity, double density)
    {
        static double[] Run(double origin, double length, double viscosity, double density)
        {
            var problem = new Flow { Viscosity = viscosity, Density = density };
            var speed = 100 * viscosity / (density * length);
            problem.U.Fix("top", (speed, 0));
            problem.U.Fix(["left", "right", "bottom"], (0, 0));
            var solution = problem.Solve(SampleMeshes.Square(origin, length, 8));
            var point = new Point(origin + 0.7 * length, origin + 0.6 * length);
            return
            [
                solution[problem.U].At(point).X / speed,
                solution[problem.P].At(point) / (density * speed * speed),
                solution.NewtonIterations,
            ];
        }

        Assert.That(Run(origin, length, viscosity, density), Is.EqualTo(Run(0, 1, 0.01, 1)).Within(1e-8));
    }

    [TestCase(1, 1e-3, true)]
    [TestCase(1, 1e-3, false)]
    [TestCase(1e-6, 1e-3, true)]
    [TestCase(100, 1e-3, true)]
    [TestCase(1e6, 1e21, false)]
    public void AFluidAtRestHasHydrostaticPressure(double length, double viscosity, bool isClosed)
    {
        var problem = new Flow
        {
            Viscosity = viscosity,
            Density = 1000,
            Gravity = 9.81,
        };
        problem.U.Fix(isClosed ? [Region.Boundary] : ["left", "right", "bottom"], (0, 0));
        var solution = problem.Solve(SampleMeshes.Square(0, length, 6));
        Assert.That(
            solution[problem.P].At(0.3 * length, 0),
            Is.EqualTo(9810 * length * (isClosed ? 0.5 : 1)).Within(1e-8).Percent
        );
        Assert.That(solution.NewtonIterations, Is.LessThanOrEqualTo(3));
    }

    [Test]
    public void AUniformStreamHasNoPressure()
    {
        var problem = new Flow { Viscosity = 0.01 };
        problem.U.Fix(["left", "bottom", "top"], (2, 0));
        var solution = problem.Solve(SampleMeshes.Shuffled(2, 5, jitter: 0.2));
        Assert.That(
            new[] { solution[problem.U].At(0.9, 0.4).X, solution[problem.P].At(0.1, 0.4) },
            Is.EqualTo(new[] { 2.0, 0 }).Within(1e-11)
        );
    }

    // Kohlrausch: the hottest point has T² = T₀² + V² / 4L, whatever the shape.
    [TestCase(1e-6, 0.1)]
    [TestCase(1e-2, 1e-4)]
    [TestCase(1e-2, 0)]
    public void MillivoltsAndKelvinsConvergeTogether(double length, double voltage)
    {
        var problem = new Thermistor();
        problem.Voltage.Fix("left", 0);
        problem.Voltage.Fix("right", voltage);
        problem.Temperature.Fix(["left", "right"], 300);
        var rise =
            problem.Solve(SampleMeshes.Square(0, length, 10))[problem.Temperature].At(length / 2, length / 2) - 300;
        var expected = Math.Sqrt(300 * 300 + voltage * voltage / (4 * problem.Lorenz)) - 300;
        Assert.That(rise, Is.EqualTo(expected).Within(1e-3 * expected + 1e-10));
    }

    [TestCase(1e-3)]
    [TestCase(1e-7)]
    [TestCase(1e-10)]
    [TestCase(0)]
    public void SteelUnderATinyLoadRespondsLinearly(double strain)
    {
        static double Deflection(double shear, double strain)
        {
            var problem = new Rubber
            {
                Shear = shear,
                Lame = 1.5 * shear,
                Load = strain * shear,
            };
            problem.U.Fix("left", (0, 0));
            return problem.Solve(SampleMeshes.Shuffled(2, 4, jitter: 0.2)).Evaluate(problem.Goals.Deflection);
        }

        Assert.That(
            Deflection(8e10, strain),
            Is.EqualTo(Deflection(1, 1e-5) * strain / 1e-5).Within(0.02 * strain + 1e-15)
        );
    }

    [Test]
    public void AnUnloadedBodyReturnsFromAGuess()
    {
        var problem = new Rubber();
        problem.U.Fix("left", (0, 0));
        problem.U.StartFrom(point => (0.1 * point.X, 0.1 * point.X));
        Assert.That(
            problem.Solve(SampleMeshes.Shuffled(2, 4, jitter: 0.2)).Evaluate(problem.Goals.Deflection),
            Is.Zero.Within(1e-13)
        );
    }

    [TestCase(1e-9, 1e15)]
    [TestCase(1e6, 1e-12)]
    public void PiolaMappedFieldsScale(double length, double resistance)
    {
        var problem = new Darcy
        {
            Resistance = resistance,
            Heterogeneity = 10 / (length * length),
            InletPressure = 1e7,
        };
        problem.Q.Fix(["bottom", "top"], (0, 0));
        var result = problem.Solve(
            SampleMeshes.Square(0, length, 4),
            problem.Goals.Outflow,
            0,
            new AdaptiveOptions { RelativeTolerance = 1e-2 }
        );
        Assert.That(result.Converged);
        Assert.That(result.Value, Is.EqualTo(0.3625824165 * 1e7 / resistance).Within(result.FiniteBound()));
    }

    [Test]
    public void ASolutionThatIsZeroEndsAtOnce([Values] DualMethod dual)
    {
        var problem = new Flow();
        problem.U.Fix(Region.Boundary, (0, 0));
        var result = problem.Solve(
            Mesh.UnitSquare(2, 2),
            problem.Goals.LeftPressure,
            1e-12,
            new AdaptiveOptions { Dual = dual, MaxLevels = 5 }
        );
        Assert.That((result.Converged, result.Value, result.ErrorBound), Is.EqualTo((true, 0.0, 0.0)));
    }
}
