using FormCompiler.Meshes;

namespace FormCompiler.Output.Saved;

/// <summary>The mesh in a saved solution, with its regions, shapes and seam.</summary>
internal static class SavedMesh
{
    /// <summary>How far a projection may be from the saved one, as a share of the cell's size.</summary>
    private const double Tolerance = 1e-8;

    public static void Write(BinaryWriter writer, MeshData data)
    {
        writer.WriteNumbers(data.Coordinates);
        writer.WriteNumbers(data.Cells);
        WriteGroups(writer, data.CellGroups);
        WriteGroups(writer, data.FacetGroups);
        writer.WriteList(data.Curves, curve =>
        {
            writer.Write(curve.Shape.Kind.ToString());
            writer.WriteNumbers(curve.Sides);
            writer.WriteNumbers(
                curve.Shape.Kind == ShapeKind.Projection ? ProjectedCentroids(data, curve) : curve.Shape.Parameters
            );
        });
        writer.WriteNumbers(data.Seam);
        writer.WriteList(data.Notes, writer.Write);
        writer.Write(data.IsRenumbered);
    }

    public static MeshData Read(BinaryReader reader, int dimension, IReadOnlyList<Shape> projections)
    {
        var coordinates = reader.ReadNumbers<double>();
        var data = new MeshData(dimension, coordinates, reader.ReadIndices(coordinates.Length / dimension));
        return data with
        {
            CellGroups = ReadGroups(reader, data.CellCount),
            FacetGroups = ReadGroups(reader, data.Cells.Length),
            Curves = ReadCurves(reader, data, projections),
            Seam = reader.ReadIndices(data.Cells.Length),
            Notes = reader.ReadList(reader.ReadString),
            IsRenumbered = reader.ReadBoolean(),
        };
    }

    private static void WriteGroups(BinaryWriter writer, Group[] groups) => writer.WriteList(groups, group =>
        {
            writer.Write(group.Tag);
            writer.WriteList<string>(group.Name is null ? [] : [group.Name], writer.Write);
            writer.WriteNumbers(group.Members);
        });

    private static Group[] ReadGroups(BinaryReader reader, int limit) =>
        reader.ReadList(() =>
            new Group(
                reader.ReadInt32(),
                reader.ReadList(reader.ReadString).FirstOrDefault(),
                reader.ReadIndices(limit)
            )
        );

    private static Curve[] ReadCurves(BinaryReader reader, MeshData data, IReadOnlyList<Shape> projections) =>
        reader.ReadList(() =>
        {
            var (name, sides, numbers) = (
                reader.ReadString(),
                reader.ReadIndices(data.Cells.Length),
                reader.ReadNumbers<double>()
            );
            if (
                !Enum.TryParse<ShapeKind>(name, out var kind)
                || sides.Length == 0
                || numbers.Length != (kind == ShapeKind.Projection ? 3 * sides.Length : 7)
            )
            {
                throw SolutionFile.Damaged("a shape is malformed");
            }

            return new Curve(
                kind == ShapeKind.Projection
                    ? Recognise(data, sides, numbers, projections)
                    : Shape.FromParameters(kind, numbers),
                sides
            );
        });

    private static double[] ProjectedCentroids(MeshData data, Curve curve) =>
        [
            .. curve
                .Sides.Select(side => curve.Shape.Project(data.SideCentroid(side)))
                .SelectMany(point => new[] { point.X, point.Y, point.Z }),
        ];

    private static Shape Recognise(MeshData data, int[] sides, double[] projected, IReadOnlyList<Shape> candidates)
    {
        bool Agrees(Shape shape, int side, Point saved) =>
            (shape.Project(data.SideCentroid(side)) - saved).Length
            <= Tolerance * data.Diameter(side / data.Corners) + 64 * PointArithmetic.Epsilon * saved.Magnitude;

        return candidates.FirstOrDefault(shape =>
            sides.Index().All(side => Agrees(shape, side.Item, Point.From(projected.AsSpan(3 * side.Index, 3))))
        )
            ?? throw new InvalidDataException(
                $"its mesh is curved at {data.SideCentroid(sides[0])} by a Shape.FromProjection, whose code a file cannot hold"
                    + $"{(candidates.Count == 0 ? "" : ", and none of the shapes given is that one")}. Pass it again, as in new SolutionLoadOptions {{ Shapes = [shape] }}."
            );
    }
}
