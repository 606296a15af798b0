namespace FormCompiler.Meshes;

/// <summary>
/// Moves one vertex, within its planes, so as to lower the sum of its cells' penalties. It is steepest descent, with a
/// numerical gradient and a step that is halved until it helps.
/// </summary>
internal sealed class VertexSmoother(MeshData moved, int vertex, SurfaceConstraint planes, CellHealth[] healths)
{
    /// <summary>A penalty, or a fall in one, that is not worth another step.</summary>
    public const double NegligiblePenalty = 0.02;

    /// <summary>A few steps are enough, because the neighbours move next and change the best place.</summary>
    private const int MostSteps = 4;

    /// <summary>The length of the finite differences, and the least step, as a share of the thinnest cell.</summary>
    private const double ProbeShare = 1e-3;

    /// <summary>A difference below this share of the penalty gives no direction.</summary>
    private const double LeastRelativeFall = 1e-9;

    private readonly double _probe = ProbeShare * healths.Min(health => health.Original.Thickness);

    /// <summary>Moves the vertex in place, and returns how far the penalty fell.</summary>
    public double Descend()
    {
        var position = moved.Vertex(vertex);
        var initialPenalty = MoveTo(position);
        if (initialPenalty > NegligiblePenalty)
        {
            var stepLength = healths.Min(health => health.Original.Diameter) / 2;
            for (var step = 0; step < MostSteps && stepLength > _probe; step++)
            {
                var penalty = MoveTo(position);
                var downhill = Downhill(position, penalty);
                var hasSlope = downhill.Length > LeastRelativeFall * penalty;
                stepLength = hasSlope ? Backtrack(position, penalty, downhill.Unit, stepLength) : 0;
                position += stepLength > _probe ? stepLength * planes.AlongPlanes(downhill.Unit) : default;
            }
        }

        return initialPenalty - MoveTo(position);
    }

    /// <summary>How far the penalty falls over one probe along each axis, as a vector within the planes.</summary>
    private Point Downhill(Point position, double penalty)
    {
        double Fall(Point axis) => penalty - MoveTo(position + _probe * axis);

        var x = Fall((1, 0, 0));
        var y = Fall((0, 1, 0));
        var z = moved.Dimension == 3 ? Fall((0, 0, 1)) : 0;
        return planes.AlongPlanes(new Point(x, y, z));
    }

    /// <summary>Halves a step until it lowers the penalty, or is no longer than the probe.</summary>
    private double Backtrack(Point position, double penalty, Point direction, double stepLength)
    {
        while (stepLength > _probe && !(MoveTo(position + stepLength * direction) < penalty))
        {
            stepLength /= 2;
        }

        return stepLength;
    }

    /// <summary>Puts the vertex at a position, and returns the penalty there.</summary>
    private double MoveTo(Point position)
    {
        moved.SetVertex(vertex, position);
        return healths.Sum(health => health.Penalty());
    }
}
