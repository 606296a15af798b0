using FormCompiler.Spaces;

namespace FormCompiler.Output.Pictures;

/// <summary>A field in colour over its mesh, or as a curve in 1D.</summary>
internal static class FieldPicture
{
    private const double Ink = 0.3;

    /// <summary>A vector or a tensor is shown by its magnitude.</summary>
    public static Figure Of(Scene scene, DiscreteFunction function, FieldPart part, string name)
    {
        var field = new NodalValues(function, part.Field, function.Space.Element.Elements[part.Field].Basis.Degree);
        CellPolynomial NewPolynomial() => new(function.Mesh, field, part.First, part.Count);
        return Draw(
            scene,
            part.Count > 1 ? $"Magnitude of {name}" : name,
            NewPolynomial().Extremes(),
            isLogarithmic: false,
            () => NewPolynomial().At
        );
    }

    /// <summary>One number for each cell, none negative, on a logarithmic scale.</summary>
    public static Figure OfCells(Scene scene, IReadOnlyList<double> values, string title) =>
        Draw(scene, title, (values.Min(), values.Max()), isLogarithmic: values.Max() > 0, () =>
            (cell, _) => values[cell]
        );

    private static Figure Draw(
        Scene scene,
        string title,
        (double Least, double Greatest) range,
        bool isLogarithmic,
        Func<Func<int, Point, double>> newReader
    )
    {
        var read = newReader();
        var profile = scene.Mesh.Dimension == 1 ? Profile(scene.Mesh, read) : null;
        double[] seen =
        [
            .. profile?.Select(point => point.Y)
                ?? scene.Views.SelectMany(view => view.Probes()).Select(probe => read(probe.Cell, probe.Point)),
        ];
        var (least, greatest) = (seen.Append(range.Least).Min(), seen.Append(range.Greatest).Max());
        string Shown(double value) =>
            Axis.Format(isLogarithmic || Math.Abs(value) > Axis.Flat * (greatest - least) ? value : 0);
        var subtitle = $"From {Shown(least)} to {Shown(greatest)}, on {MeshPicture.Size(scene.Mesh)}";
        if (profile is not null)
        {
            return new Chart("x", [new(title, Colours.Blue, profile)]) { HasLogarithmicY = isLogarithmic }.DrawOn(
                new Figure(Chart.Width, title, subtitle)
            );
        }

        var scale = new ColourScale(least, greatest, seen, isLogarithmic);
        Shader NewShader()
        {
            var valueAt = newReader();
            return (in piece, point) => scale.ColourOf(valueAt(piece.Cell, point));
        }

        return scale.DrawOn(scene.Draw(title, subtitle, view => view.Paint(NewShader, Ink, showsDensity: false)));
    }

    // From left to right, with both ends of each cell and a point for about every pixel between.
    private static List<Point> Profile(Mesh mesh, Func<int, Point, double> read)
    {
        var points = new List<Point>();
        foreach (var cell in Enumerable.Range(0, mesh.CellCount).OrderBy(cell => mesh.MapOf(cell).Centroid.X))
        {
            var (a, b) = (mesh.Coordinates[mesh.Cells[2 * cell]], mesh.Coordinates[mesh.Cells[2 * cell + 1]]);
            var steps = 1 + (int)(Chart.Width * Math.Abs(b - a) / mesh.Bounds.Size.X);
            for (var step = 0; step <= steps; step++)
            {
                var x = Math.Min(a, b) + Math.Abs(b - a) * step / steps;
                points.Add(new Point(x, read(cell, new Point(x))));
            }
        }

        return points;
    }
}
