namespace FormCompiler.Meshes;

/// <summary>The shapes and the planes on which a point of the mesh has to stay, so that the domain and its regions keep their outlines.</summary>
internal sealed class Constraint(Point origin)
{
    /// <summary>The sine of the largest angle between normals that is put down to round-off in a file.</summary>
    private const double Parallel = 1e-5;

    private const int MostSteps = 100;

    public List<Shape> Shapes { get; } = [];

    /// <summary>An orthonormal basis of the normals of the planes, which all pass through the origin.</summary>
    public List<Point> Normals { get; } = [];

    public void Add(Shape shape)
    {
        if (!Shapes.Exists(shape.IsSameAs))
        {
            Shapes.Add(shape);
        }
    }

    public void AddPlane(Point normal)
    {
        if (Along(normal) is { Length: > Parallel } independent)
        {
            Normals.Add(independent.Unit);
        }
    }

    /// <summary>The part of a vector that lies in all the planes.</summary>
    public Point Along(Point vector) => Normals.Aggregate(vector, (rest, normal) => rest.Across(normal));

    /// <summary>A point nearby that meets the constraint, by alternating projections with Aitken's acceleration.</summary>
    public Point Project(Point point)
    {
        point = Sweep(point);
        for (var step = 0; step < MostSteps && Shapes.Count > 0 && Shapes.Count + Normals.Count > 1; step++)
        {
            var once = Sweep(point);
            var twice = Sweep(once);
            var (first, second) = (once - point, twice - once);
            if (!(second.Length > PointArithmetic.Epsilon * twice.Magnitude))
            {
                return twice;
            }

            var ratio = Math.Clamp(second.Dot(first) / first.Dot(first), -0.5, 0.999);
            point = Sweep(twice + ratio / (1 - ratio) * second);
        }

        return point;
    }

    private Point Sweep(Point point)
    {
        foreach (var shape in Shapes)
        {
            point = shape.Project(point);
        }

        foreach (var normal in Normals)
        {
            point -= (point - origin).Dot(normal) * normal;
        }

        return point;
    }
}
