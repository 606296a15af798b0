using static FormCompiler.Reliability.FirstMeshes;

namespace FormCompiler.Reliability;

/// <summary>
/// Models whose solutions are known in polar coordinates: singular ones, and those with curved boundaries and
/// interfaces.
/// </summary>
internal static class RadialModels
{
    /// <summary>
    /// u = r^α sin αθ in a corner whose angle ω is up to a full turn. α is π/ω, or half that with a free second side.
    /// </summary>
    public static Model Corner(Random random, bool mayBeFree)
    {
        var angle = Math.PI * random.Between(1.05, 1.98);
        var sectors = random.Next(3, 9);
        var isFree = mayBeFree && random.Chance(0.4);
        var power = Math.PI / angle / (isFree ? 2 : 1);
        var mesh = Fan(angle, sectors)
            .WithFacetRegion("held", point => !isFree || Math.Abs(Angle(point) - angle) > PositionTolerance);

        // The fan's rim is a polygon, at this distance from the corner.
        var sectorAngle = angle / sectors;
        double Rim(double theta) => Math.Cos(sectorAngle / 2) / Math.Cos(theta % sectorAngle - sectorAngle / 2);

        // ∫ u r dr along the ray θ = t ω.
        double AlongRay(double t) => Math.Pow(Rim(t * angle), power + 2) / (power + 2) * Math.Sin(power * t * angle);

        double[] rimVertices = [.. Enumerable.Range(1, sectors - 1).Select(i => (double)i / sectors)];
        return new Model(random.Chance(0.5) ? mesh : mesh.Refine())
        {
            Fixed = "held",
            BoundaryValue = new(point => Math.Pow(Radius(point), power) * Math.Sin(power * Angle(point))),
            Exact = angle * Profile.Integral(AlongRay, rimVertices),
        };
    }

    /// <summary>u = (1 + a z) r^⅔ sin ⅔θ along the re-entrant edge of an L-shaped prism.</summary>
    public static Model Edge(Random random)
    {
        const double Power = 2.0 / 3;
        var slope = random.Between(-1, 2);
        var divisions = random.OneOf(2, 4);
        var layers = random.Next(1, 3);
        var mesh = Mesh.Box((-1, -1, 0), (1, 1, 1), divisions, divisions, layers)
            .WithoutCells(point => point.X > 0 && point.Y < 0);
        return new Model(mesh)
        {
            BoundaryValue = new(point =>
                (1 + slope * point.Z) * Math.Pow(double.Hypot(point.X, point.Y), Power) * Math.Sin(Power * Angle(point))
            ),
            Exact = (1 + slope / 2) * IntegralOverSquareSector(Power, 1.5 * Math.PI, theta => Math.Sin(Power * theta)),
        };
    }

    public static Model Kellogg(Random random) => Kellogg(random.LogBetween(0.1, 0.7), random.OneOf(2, 4, 6));

    /// <summary>
    /// Kellogg's checkerboard: u = r^γ μ(θ), where the contrast is cot²(πγ/4). The goal is the integral over one
    /// stiff quadrant.
    /// </summary>
    /// <param name="power">The exponent γ.</param>
    /// <param name="count">The mesh's divisions along each axis. An even number follows the jumps.</param>
    public static Model Kellogg(double power, int count)
    {
        var cotangent = 1 / Math.Tan(Math.PI * power / 4);
        double Mu(double theta) =>
            theta switch
            {
                >= Math.PI => -Mu(theta - Math.PI),
                < Math.PI / 2 => Math.Cos(power * (theta - Math.PI / 4)),
                _ => -cotangent * Math.Sin(power * (theta - 0.75 * Math.PI)),
            };

        return new Model(Mesh.Rectangle((-1, -1), (1, 1), count, count))
        {
            Conductivity = new(point => (point.X > 0) == (point.Y > 0) ? cotangent * cotangent : 1),
            BoundaryValue = new(point => Math.Pow(Radius(point), power) * Mu(Angle(point))),
            Weight = new(point => point.X > 0 && point.Y > 0 ? 1 : 0),
            Exact = IntegralOverSquareSector(power, Math.PI / 2, Mu),
        };
    }

    /// <summary>
    /// u = cos ar + bx in the unit disc or ball. The boundary values are right on the true boundary only.
    /// </summary>
    public static Model Ball(Random random, int dimension)
    {
        var frequency = random.Between(1, 4);
        var slope = random.OneOf(0, 1);
        var mesh = dimension == 2 ? Fan(Math.Tau, random.Next(4, 12)) : Octahedron();
        var shape = dimension == 2 ? Shape.Circle((0, 0), 1) : Shape.Sphere((0, 0, 0), 1);

        double Source(Point point)
        {
            var phase = frequency * Radius(point);
            return frequency * frequency * (Math.Cos(phase) + (dimension - 1) * Math.Sin(phase) / phase);
        }

        // The circle's length or the sphere's area.
        var surface = (dimension - 1) * Math.Tau;
        return new Model(mesh.WithCurvedBoundary(Region.Boundary, shape))
        {
            Source = new(Source),
            BoundaryValue = new(point => Math.Cos(frequency) + slope * point.X),
            Exact = surface * Profile.Integral(r => Math.Cos(frequency * r) * Math.Pow(r, dimension - 1)),
        };
    }

    public static Model Inclusion(Random random, bool isFitted)
    {
        var radius = random.Between(0.3, 0.65);
        var contrast = random.LogBetween(2, 100);
        var conductivity = Math.Pow(contrast, random.OneOf(-1, 1));
        return Inclusion(radius, conductivity, sectors: random.Next(6, 14), isFitted);
    }

    /// <summary>
    /// −div k ∇u = 4 in the unit disc, where k is 1 except inside a circle. A fitted mesh follows that circle.
    /// </summary>
    public static Model Inclusion(double radius, double conductivity, int sectors, bool isFitted)
    {
        var disc = Rings(sectors, isFitted ? radius : 0.5).WithCurvedBoundary(Region.Boundary, Shape.Circle((0, 0), 1));
        var unfitted = new Model(disc)
        {
            Conductivity = new(point => Radius(point) < radius ? conductivity : 1),
            Source = new(4),
            Exact = Math.PI / 2 * (1 + Math.Pow(radius, 4) * (1 / conductivity - 1)),
        };
        if (!isFitted)
        {
            return unfitted;
        }

        // Cells are selected by their centroids, and those of the core lie within two thirds of its radius.
        var fitted = disc.WithCellRegion("all", _ => true)
            .WithCellRegion("core", point => Radius(point) < 0.7 * radius)
            .WithFacetRegion("interface", point => Math.Abs(Radius(point) - radius) < PositionTolerance)
            .WithCurvedBoundary("interface", Shape.Circle((0, 0), radius));
        return unfitted with { Mesh = fitted, Conductivity = ScalarField.ByRegion(("all", 1), ("core", conductivity)) };
    }

    /// <summary>θ in [0, 2π), where round-off just below the positive x axis still counts as zero.</summary>
    public static double Angle(Point point)
    {
        var angle = Math.Atan2(point.Y, point.X);
        return angle < -PositionTolerance ? angle + Math.Tau : angle;
    }

    /// <summary>The integral of r^power μ(θ) over the part of (−1, 1)² below an angle, a multiple of π/4.</summary>
    public static double IntegralOverSquareSector(double power, double angle, Func<double, double> mu)
    {
        double AlongRay(double t)
        {
            var theta = t * angle;
            var inverseLength = Math.Max(Math.Abs(Math.Cos(theta)), Math.Abs(Math.Sin(theta)));
            return mu(theta) / (power + 2) / Math.Pow(inverseLength, power + 2);
        }

        // The integrand has kinks at the square's corners, and μ may have them on the axes.
        var octants = (int)Math.Round(angle / (Math.PI / 4));
        double[] kinks = [.. Enumerable.Range(1, octants - 1).Select(i => i * Math.PI / 4 / angle)];
        return angle * Profile.Integral(AlongRay, kinks);
    }
}
