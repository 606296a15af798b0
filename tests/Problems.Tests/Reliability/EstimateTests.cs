using FormCompiler.Estimation;
using FormCompiler.Solvers;

namespace FormCompiler.Reliability;

/// <summary>
/// In each problem one source of error dominates, so an effectivity near 1 checks that term's sign and size.
/// </summary>
public class EstimateTests
{
    private static readonly Product Sines = Product.Of(2, _ => Profile.Wave(Math.PI, 0));

    private static Mesh Disc =>
        FirstMeshes
            .Fan(Math.Tau, 6)
            .WithCurvedBoundary(Region.Boundary, Shape.Circle((0, 0), 1))
            .Refine()
            .Refine()
            .Refine()
            .Refine();

    // With this weight the dual solution is Sines.
    private static Model ForSines =>
        new(Mesh.UnitSquare(8, 8)) { Weight = new(point => 2 * Math.PI * Math.PI * Sines.At(point)) };

    [Test]
    public void BoundaryValuesThatVanishAtEveryNode([Values] DualMethod method)
    {
        var model = ForSines with
        {
            BoundaryValue = new(point => point.X < 1e-9 ? Math.Pow(Math.Sin(8 * Math.PI * point.Y), 2) : 0),
            Exact = 256.0 / 255,
        };
        Assert.That(
            Promise.Effectivity(new Triangle1(model).ToCase(), method),
            Is.EqualTo(1).Within(method == DualMethod.Enriched ? 0.02 : 0.1)
        );
    }

    [Test]
    public void SourceBetweenTheQuadraturePoints([Values] DualMethod method)
    {
        var source = new Product(Profile.Peak(0.37, 0.004), Profile.Peak(0.61, 0.004));
        var model = ForSines with { Source = new(source.At), Exact = Sines.Integral(source) };
        Assert.That(Promise.Effectivity(new Triangle1(model).ToCase(), method), Is.EqualTo(1).Within(0.05));
    }

    [Test]
    public void WeightBetweenTheQuadraturePoints()
    {
        var weight = new Product(Profile.Peak(0.37, 0.004), Profile.Peak(0.61, 0.004));
        var model = ForSines with { Source = ForSines.Weight, Weight = new(weight.At), Exact = Sines.Integral(weight) };
        Assert.That(Promise.Effectivity(new Triangle2(model).ToCase()), Is.EqualTo(1).Within(0.05));
    }

    [Test]
    public void SourceOnASliverBesideAMeshLine([Values(1e-4, 3e-6)] double thickness)
    {
        var source = new Product(
            Profile.Of(t => t > 0.5 && t < 0.5 + thickness ? 1 : 0, 0.5, 0.5 + thickness),
            Profile.One
        );
        var problem = new Triangle2(ForSines with { Source = new(source.At), Exact = Sines.Integral(source) }).ToCase();
        Assert.That(Promise.Effectivity(problem), Is.InRange(0.5, 2));
    }

    [Test]
    public void FixedCircle([Values] DualMethod method)
    {
        var model = new Model(Disc) { Source = new(4), Exact = Math.PI / 2 };
        Assert.That(Promise.Effectivity(new Triangle2(model).ToCase(), method), Is.EqualTo(1).Within(0.05));
    }

    [Test]
    public void CircleWithABoundaryIntegral()
    {
        var problem = new CooledPlate();
        Assert.That(
            Promise.Effectivity(new Case(problem, Disc, problem.Goals.Total, 2.5 * Math.PI)),
            Is.EqualTo(1).Within(0.02)
        );
    }

    [Test]
    public void FixedSphere()
    {
        var mesh = FirstMeshes
            .Octahedron()
            .WithCurvedBoundary(Region.Boundary, Shape.Sphere((0, 0, 0), 1))
            .Refine()
            .Refine();
        var model = new Model(mesh) { Source = new(6), Exact = 8 * Math.PI / 15 };
        Assert.That(Promise.Effectivity(new Tetrahedron2(model).ToCase()), Is.EqualTo(1).Within(0.15));
    }

    [Test]
    public void CurvedInterface()
    {
        var model = RadialModels.Inclusion(radius: 0.5, conductivity: 0.01, sectors: 8, isFitted: true);
        Assert.That(
            Promise.Effectivity(new Triangle2(model with { Mesh = model.Mesh.Refine().Refine().Refine() }).ToCase()),
            Is.EqualTo(1).Within(0.05)
        );
    }

    [Test]
    public void EnergyWhoseSlopeIsOrthogonalToTheError([Values(1, 2)] int degree)
    {
        var model = ForSines with
        {
            Source = ForSines.Weight,
            Quantity = Quantity.Energy,
            Exact = Math.PI * Math.PI / 2,
        };
        Assert.That(
            Promise.Effectivity(degree == 1 ? new Triangle1(model).ToCase() : new Triangle2(model).ToCase()),
            Is.EqualTo(1).Within(0.03)
        );
    }

    [Test]
    public void UnfinishedIteration()
    {
        var problem = new QuarticPoisson();
        problem.U.Fix(Region.Boundary, 0);
        var discrete = problem.Discretise(Mesh.UnitSquare(4, 4)).Problem;
        using var jacobian = new JacobianSystem(discrete);
        var finished = PrimalSolver.Solve(jacobian, warmStart: null).Solution.Coefficients;
        var unfinished = Array.ConvertAll(finished, value => 0.9 * value);
        var primal = new Primal(jacobian, unfinished);
        var dual = new DualProblem(new GoalEvaluator(discrete, unfinished).Linearise(problem.Goals.Total));
        using var enriched = new EnrichedDual(primal);
        var estimate = new GoalEstimator(primal, enriched.Solve(dual)).Estimate();
        Assert.That(estimate.Error / (Poisson.SquareTotal - estimate.Value), Is.EqualTo(1).Within(1e-3));
    }
}
