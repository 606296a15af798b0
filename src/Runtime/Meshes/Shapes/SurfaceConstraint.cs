namespace FormCompiler.Meshes;

/// <summary>
/// The shapes and the planes on which a point of the mesh has to stay, so that the domain and its regions keep their
/// outlines. All the planes pass through one given point.
/// </summary>
internal sealed class SurfaceConstraint(Point pointOnPlanes)
{
    /// <summary>The sine of the largest angle between normals that is put down to round-off in a file.</summary>
    private const double ParallelSine = 1e-5;

    /// <summary>Ends the iteration where the surfaces do not meet.</summary>
    private const int MostSteps = 100;

    // Limits on the estimated ratio r of successive steps. The extrapolation r / (1 − r) has a pole at 1.
    private const double LeastRatio = -0.5;
    private const double GreatestRatio = 0.999;

    private readonly List<Shape> _shapes = [];

    /// <summary>An orthonormal basis of the normals of the planes.</summary>
    private readonly List<Point> _normals = [];

    /// <summary>The profile of a circle about the y-axis that stands for all the surfaces, if there is one.</summary>
    private Point? _circle;

    /// <summary>The number of planes with independent normals.</summary>
    public int PlaneCount => _normals.Count;

    public void AddShape(Shape shape)
    {
        if (!_shapes.Exists(shape.IsSameAs))
        {
            _shapes.Add(shape);
        }
    }

    public void AddPlane(Point unitNormal)
    {
        var independent = AlongPlanes(unitNormal);
        if (independent.Length > ParallelSine)
        {
            _normals.Add(independent.Unit);
        }
    }

    /// <summary>
    /// Says which edge the constraint is for. Revolved surfaces meet in a circle, which alternating projections would
    /// not find where the surfaces are tangent or in one plane.
    /// </summary>
    public void RestrictToEdge(Point start, Point end)
    {
        var isJunction = _shapes.Count > 0 && _shapes.Count + _normals.Count > 1;
        if (isJunction && _shapes.TrueForAll(shape => shape.Kind == ShapeKind.Revolved))
        {
            _circle = Revolution.CircleThrough(start, end);
        }
    }

    /// <summary>The part of a vector that lies in all the planes.</summary>
    public Point AlongPlanes(Point vector)
    {
        foreach (var normal in _normals)
        {
            vector = vector.Across(normal);
        }

        return vector;
    }

    /// <summary>
    /// A point nearby that meets the constraint, by alternating projections with Aitken's acceleration.
    /// </summary>
    public Point Project(Point point)
    {
        if (_circle is { } profile)
        {
            return Revolution.AtAngleOf(point, profile);
        }

        point = ProjectOntoEach(point);

        // One round is exact for a single shape, and for planes alone, since their normals are orthogonal.
        if (_shapes.Count == 0 || _shapes.Count + _normals.Count == 1)
        {
            return point;
        }

        for (var step = 0; step < MostSteps; step++)
        {
            var once = ProjectOntoEach(point);
            var twice = ProjectOntoEach(once);
            var firstStep = once - point;
            var secondStep = twice - once;
            var isStillMoving = secondStep.Length > PointArithmetic.Epsilon * twice.Magnitude;
            if (!isStillMoving)
            {
                return twice;
            }

            // If the steps shrink by the ratio r, those still to come add up to r / (1 − r) times the last.
            var ratio = Math.Clamp(secondStep.Dot(firstStep) / firstStep.Dot(firstStep), LeastRatio, GreatestRatio);
            point = ProjectOntoEach(twice + ratio / (1 - ratio) * secondStep);
        }

        return point;
    }

    private Point ProjectOntoEach(Point point)
    {
        foreach (var shape in _shapes)
        {
            point = shape.Project(point);
        }

        foreach (var normal in _normals)
        {
            point -= (point - pointOnPlanes).Dot(normal) * normal;
        }

        return point;
    }
}
