using FormCompiler.Meshes;

namespace FormCompiler.Output.Saved;

/// <summary>
/// A curved boundary in a saved solution. A built-in shape is saved by its parameters. A user's projection is code, so
/// the file holds where it takes the centroid of each side, and loading looks for a given shape that does the same.
/// </summary>
internal static class SavedCurve
{
    /// <summary>How far a projected point may be from the saved one, as a share of the cell's diameter.</summary>
    private const double CellTolerance = 1e-8;

    /// <summary>What is allowed besides for round-off, as a share of the point's largest coordinate.</summary>
    private const double RoundOffTolerance = 64 * PointArithmetic.Epsilon;

    public static void Write(BinaryWriter writer, MeshData data, Curve curve)
    {
        var shape = curve.Shape;
        writer.Write(shape.Kind.ToString());
        writer.WriteNumbers(curve.Sides);
        writer.WriteNumbers(shape.Kind == ShapeKind.Projection ? ProjectedCentroids(data, curve) : shape.Parameters);
    }

    public static Curve Read(BinaryReader reader, MeshData data, IReadOnlyList<Shape> projections)
    {
        var kindName = reader.ReadString();
        var sides = reader.ReadIndices(limit: data.Cells.Length);
        var numbers = reader.ReadNumbers<double>();

        var isKnown = Enum.TryParse<ShapeKind>(kindName, out var kind);
        var isProjection = kind == ShapeKind.Projection;
        if (!isKnown || sides.Length == 0 || (isProjection && numbers.Length != 3 * sides.Length))
        {
            throw SolutionFile.Damaged("a shape is malformed");
        }

        var shape = isProjection ? Recognise(data, sides, numbers, projections) : Shape.FromParameters(kind, numbers);
        return new Curve(shape ?? throw SolutionFile.Damaged("a shape is malformed"), sides);
    }

    /// <summary>[side, 3].</summary>
    private static double[] ProjectedCentroids(MeshData data, Curve curve)
    {
        var images = new double[3 * curve.Sides.Length];
        foreach (var (index, side) in curve.Sides.Index())
        {
            curve.Shape.Project(data.SideCentroid(side)).CopyTo(images.AsSpan(3 * index, 3));
        }

        return images;
    }

    private static Shape Recognise(MeshData data, int[] sides, double[] images, IReadOnlyList<Shape> candidates)
    {
        foreach (var shape in candidates)
        {
            if (ProjectsAsSaved(shape, data, sides, images))
            {
                return shape;
            }
        }

        var noneFits = candidates.Count == 0 ? "" : ", and none of the shapes given is that one";
        throw new InvalidDataException(
            $"its mesh is curved at {data.SideCentroid(sides[0])} by a Shape.FromProjection, "
                + $"whose code a file cannot hold{noneFits}. "
                + "Pass it again, as in new SolutionLoadOptions { Shapes = [shape] }."
        );
    }

    private static bool ProjectsAsSaved(Shape shape, MeshData data, int[] sides, double[] images)
    {
        foreach (var (index, side) in sides.Index())
        {
            var saved = Point.From(images.AsSpan(3 * index, 3));
            var distance = (shape.Project(data.SideCentroid(side)) - saved).Length;
            var tolerance = CellTolerance * data.Diameter(side / data.Corners) + RoundOffTolerance * saved.Magnitude;

            // Written so that NaN fails.
            if (!(distance <= tolerance))
            {
                return false;
            }
        }

        return true;
    }
}
