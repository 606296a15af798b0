namespace FormCompiler.Meshes;

/// <summary>The nearest points of the built-in shapes. Every axis is a unit vector.</summary>
internal static class Projections
{
    private const int MostNewtonSteps = 100;

    /// <summary>Onto the points at one distance from an axis or, if that is zero, from the centre.</summary>
    public static Point Radially(Point point, Point centre, Point axis, double radius)
    {
        var outward = (point - centre).Across(axis);
        return point + (radius / outward.Length - 1) * outward;
    }

    public static Point OntoCone(Point point, Point apex, Point axis, double halfAngle)
    {
        var outward = (point - apex).Across(axis);
        if (outward.Length == 0)
        {
            return apex;
        }

        var generator = Math.Cos(halfAngle) * axis + Math.Sin(halfAngle) * outward.Unit;
        return apex + Math.Max(0, (point - apex).Dot(generator)) * generator;
    }

    public static Point OntoTorus(Point point, Point centre, Point axis, double majorRadius, double minorRadius)
    {
        var middleOfTube = centre + majorRadius * (point - centre).Across(axis).Unit;
        return Radially(point, middleOfTube, axis: default, minorRadius);
    }

    /// <summary>
    /// In the shape's own axes the nearest point is aᵢ² pᵢ / (t + aᵢ²), for the t that puts it on the shape. That
    /// condition is convex and falling in t, so Newton's method climbs to it from below.
    /// </summary>
    public static Point OntoEllipsoid(Point point, Point centre, Point[] axes, double[] sizes)
    {
        Span<double> p = stackalloc double[axes.Length];
        var t = double.NegativeInfinity;
        for (var i = 0; i < p.Length; i++)
        {
            p[i] = (point - centre).Dot(axes[i]);
            t = p[i] == 0 ? t : Math.Max(t, sizes[i] * (Math.Abs(p[i]) - sizes[i]));
        }

        for (var step = 0; step < MostNewtonSteps; step++)
        {
            var excess = -1.0;
            var slope = 0.0;
            for (var i = 0; i < p.Length; i++)
            {
                if (p[i] != 0)
                {
                    var scaled = sizes[i] * p[i] / (t + sizes[i] * sizes[i]);
                    excess += scaled * scaled;
                    slope += 2 * scaled * scaled / (t + sizes[i] * sizes[i]);
                }
            }

            var next = t + excess / slope;
            if (!(next > t))
            {
                break;
            }

            t = next;
        }

        Point gap = default;
        for (var i = 0; i < p.Length; i++)
        {
            gap -= p[i] == 0 ? default : t * p[i] / (t + sizes[i] * sizes[i]) * axes[i];
        }

        return double.IsFinite(t) ? point + gap : new Point(double.NaN);
    }
}
