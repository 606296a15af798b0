using FormCompiler.Meshes;
using FormCompiler.Spaces;
using static System.FormattableString;

namespace FormCompiler.Output.Tables;

/// <summary>
/// Writes all unknowns and outputs along a straight line as CSV. Where a field does not exist, it is empty.
/// </summary>
internal static class LineCsv
{
    private const string Axes = "xyz";

    public static void Write(DiscreteFunction function, Point from, Point to, int count, TextWriter writer)
    {
        var mesh = function.Space.Mesh;
        var columns = ColumnsOf(function);
        string[] headings =
        [
            "distance",
            .. Axes[..mesh.Dimension].Select(axis => $"{axis}"),
            .. columns.SelectMany(field => field.Headings),
        ];
        Csv.WriteMark(writer, string.Concat(headings));
        Csv.WriteRow(writer, headings);
        var meetsMesh = false;
        for (var step = 0; step < count; step++)
        {
            var point = step == count - 1 ? to : from + (double)step / (count - 1) * (to - from);
            List<double> row =
            [
                (point - from).Length,
                .. Enumerable.Range(0, mesh.Dimension).Select(axis => point[axis]),
            ];
            foreach (var field in columns)
            {
                var values = new double[field.Headings.Length];
                var exists = field.Source.TryRead(point, values);
                row.AddRange(values.Select(value => exists ? value : double.NaN));
                meetsMesh |= exists;
            }

            Csv.WriteRow(writer, [.. row.Select(Csv.Number)]);
        }

        if (!meetsMesh)
        {
            throw new ArgumentException(
                $"All {count} points from {from} to {to} are outside the mesh. Move the line into it."
            );
        }
    }

    private static List<Columns> ColumnsOf(DiscreteFunction function)
    {
        var definition = function.Setup.Definition;
        var columns = new List<Columns>();
        foreach (var (index, unknown) in definition.Unknowns.Index())
        {
            columns.Add(
                new Columns(HeadingsOf(unknown.Name, unknown.Rank, definition.Dimension), function.Field(index))
            );
        }

        foreach (var output in OutputValues.AllOf(definition))
        {
            var headings = HeadingsOf(OutputValues.NameOf(output), output.Field.Rank, output.Field.Rows);
            columns.Add(new Columns(headings, function.SourceOf(output)));
        }

        return columns;
    }

    // No heading holds a comma, so none needs quotes.
    private static string[] HeadingsOf(string name, int rank, int rows) =>
        rank == 0
            ? [name]
            : [.. Enumerable.Range(0, rows).SelectMany(row => HeadingsOf(Invariant($"{name}[{row}]"), rank - 1, rows))];

    private sealed record Columns(string[] Headings, CellwiseSource Source);
}
