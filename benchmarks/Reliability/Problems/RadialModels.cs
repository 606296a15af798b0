namespace FormCompiler.Reliability;

/// <summary>Models whose solutions are known in polar coordinates: singular ones, and those with curved boundaries and interfaces.</summary>
internal static class RadialModels
{
    /// <summary>u = r^α sin αθ in a corner of up to a full turn. With a free second side, α is half as large.</summary>
    public static Model Corner(Random random, bool mayBeFree)
    {
        var (angle, count, isFree) = (
            Math.PI * random.Between(1.05, 1.98),
            random.Next(3, 9),
            mayBeFree && random.Chance(0.4)
        );
        var (power, step) = (Math.PI / angle / (isFree ? 2 : 1), angle / count);
        var mesh = FirstMeshes
            .Fan(angle, count)
            .WithFacetRegion("held", point => !isFree || Math.Abs(Angle(point) - angle) > 1e-9);
        double Rim(double theta) => Math.Cos(step / 2) / Math.Cos(theta % step - step / 2);
        return new Model(random.Chance(0.5) ? mesh : mesh.Refine())
        {
            Fixed = "held",
            BoundaryValue = new(point => Math.Pow(FirstMeshes.Radius(point), power) * Math.Sin(power * Angle(point))),
            Exact =
                angle
                * Profile.Integral(
                    t => Math.Pow(Rim(t * angle), power + 2) / (power + 2) * Math.Sin(power * t * angle),
                    [.. Enumerable.Range(1, count - 1).Select(i => (double)i / count)]
                ),
        };
    }

    /// <summary>u = (1 + a z) r^⅔ sin ⅔θ along the re-entrant edge of an L-shaped prism.</summary>
    public static Model Edge(Random random)
    {
        const double Power = 2.0 / 3;
        var (slope, count) = (random.Between(-1, 2), random.OneOf(2, 4));
        var mesh = Mesh.Box((-1, -1, 0), (1, 1, 1), count, count, random.Next(1, 3))
            .WithoutCells(point => point.X > 0 && point.Y < 0);
        return new Model(mesh)
        {
            BoundaryValue = new(point =>
                (1 + slope * point.Z) * Math.Pow(double.Hypot(point.X, point.Y), Power) * Math.Sin(Power * Angle(point))
            ),
            Exact = (1 + slope / 2) * SquareSector(Power, 1.5 * Math.PI, theta => Math.Sin(Power * theta)),
        };
    }

    public static Model Kellogg(Random random) => Kellogg(random.LogBetween(0.1, 0.7), random.OneOf(2, 4, 6));

    /// <summary>Kellogg's checkerboard: u = r^γ μ(θ), where the contrast is cot²(πγ/4). The goal is the integral over one stiff quadrant.</summary>
    public static Model Kellogg(double power, int count)
    {
        var ratio = 1 / Math.Tan(Math.PI * power / 4);
        double Around(double theta) =>
            theta >= Math.PI ? -Around(theta - Math.PI)
            : theta < Math.PI / 2 ? Math.Cos(power * (theta - Math.PI / 4))
            : -ratio * Math.Sin(power * (theta - 0.75 * Math.PI));
        return new Model(Mesh.Rectangle((-1, -1), (1, 1), count, count))
        {
            Conductivity = new(point => point.X > 0 == point.Y > 0 ? ratio * ratio : 1),
            BoundaryValue = new(point => Math.Pow(FirstMeshes.Radius(point), power) * Around(Angle(point))),
            Weight = new(point => point.X > 0 && point.Y > 0 ? 1 : 0),
            Exact = SquareSector(power, Math.PI / 2, Around),
        };
    }

    /// <summary>u = cos ar + bx in the unit disc or ball. The boundary values are right on the true boundary only.</summary>
    public static Model Ball(Random random, int dimension)
    {
        var (frequency, slope) = (random.Between(1, 4), random.OneOf(0, 1));
        var mesh = dimension == 2 ? FirstMeshes.Fan(Math.Tau, random.Next(4, 12)) : FirstMeshes.Octahedron();
        return new Model(
            mesh.WithCurvedBoundary(
                Region.Boundary,
                dimension == 2 ? Shape.Circle((0, 0), 1) : Shape.Sphere((0, 0, 0), 1)
            )
        )
        {
            Source = new(point =>
                frequency * FirstMeshes.Radius(point) is var phase
                    ? frequency * frequency * (Math.Cos(phase) + (dimension - 1) * Math.Sin(phase) / phase)
                    : 0
            ),
            BoundaryValue = new(point => Math.Cos(frequency) + slope * point.X),
            Exact =
                (dimension - 1)
                * Math.Tau
                * Profile.Integral(r => Math.Cos(frequency * r) * Math.Pow(r, dimension - 1)),
        };
    }

    public static Model Inclusion(Random random, bool isFitted) =>
        Inclusion(
            random.Between(0.3, 0.65),
            Math.Pow(random.LogBetween(2, 100), random.OneOf(-1, 1)),
            random.Next(6, 14),
            isFitted
        );

    /// <summary>−div k ∇u = 4 in the unit disc, where k is 1 except inside a circle. The mesh follows that circle, or it does not.</summary>
    public static Model Inclusion(double radius, double conductivity, int sectors, bool isFitted)
    {
        var mesh = FirstMeshes
            .Rings(sectors, isFitted ? radius : 0.5)
            .WithCurvedBoundary(Region.Boundary, Shape.Circle((0, 0), 1));
        if (isFitted)
        {
            mesh = mesh.WithCellRegion("all", _ => true)
                .WithCellRegion("core", point => FirstMeshes.Radius(point) < 0.7 * radius)
                .WithFacetRegion("interface", point => Math.Abs(FirstMeshes.Radius(point) - radius) < 1e-9)
                .WithCurvedBoundary("interface", Shape.Circle((0, 0), radius));
        }

        return new Model(mesh)
        {
            Conductivity = isFitted
                ? ScalarField.ByRegion(("all", 1), ("core", conductivity))
                : new(point => FirstMeshes.Radius(point) < radius ? conductivity : 1),
            Source = new(4),
            Exact = Math.PI / 2 * (1 + Math.Pow(radius, 4) * (1 / conductivity - 1)),
        };
    }

    // In [0, 2π), where round-off just below the positive x axis still counts as zero.
    private static double Angle(Point point) =>
        Math.Atan2(point.Y, point.X) is var angle && angle < -1e-9 ? angle + Math.Tau : angle;

    // The integral of r^power around(θ) over the part of (−1, 1)² below an angle.
    private static double SquareSector(double power, double angle, Func<double, double> around) =>
        angle
        * Profile.Integral(
            t =>
                around(t * angle)
                / (power + 2)
                / Math.Pow(Math.Max(Math.Abs(Math.Cos(t * angle)), Math.Abs(Math.Sin(t * angle))), power + 2),
            [.. Enumerable.Range(1, (int)Math.Round(angle / (Math.PI / 4)) - 1).Select(i => i * Math.PI / 4 / angle)]
        );
}
