using FormCompiler.Elements;
using FormCompiler.Kernels;
using static System.FormattableString;

namespace FormCompiler.Output.Vtk;

/// <summary>
/// One VTK XML unstructured grid: a mesh and whatever is known on it. Our own arrays have a space in their names, so
/// that they cannot clash with an unknown's. docs/file-formats.md lists them.
/// </summary>
internal sealed class VtuFile(Mesh mesh)
{
    // Version 2.2 changed only the node order of hexahedra, and meshio reads none above 1.0.
    private const string Prologue =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        + "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\" "
        + "compressor=\"vtkZLibDataCompressor\">";

    /// <summary>The level whose value and errors describe the whole file.</summary>
    public Level? Level { get; init; }

    public DiscreteFunction? Function { get; init; }

    public DiscreteFunction? Dual { get; init; }

    /// <summary>The error indicator of each cell.</summary>
    public IReadOnlyList<double>? Indicators { get; init; }

    public void Save(string path) => AtomicFile.WriteText(path, Write);

    private void Write(TextWriter writer)
    {
        Field[] fields = [.. FieldsOf(Function, ""), .. OutputsOf(Function), .. FieldsOf(Dual, "dual ")];
        var pointFields = Array.FindAll(fields, field => field.Degree > 0);
        var cellFields = Array.FindAll(fields, field => field.Degree == 0);
        var degree = pointFields.Select(field => field.Degree).Append(mesh.MapOrder).Max();
        var isContinuous = pointFields.All(field => field.IsContinuous);
        var grid = isContinuous ? VtuGrid.WithSharedPoints(mesh, degree) : VtuGrid.WithSeparatePoints(mesh, degree);

        writer.WriteLine(Prologue);
        writer.WriteLine("<UnstructuredGrid>");
        WriteFieldData(writer);
        writer.WriteLine(Invariant($"<Piece NumberOfPoints=\"{grid.PointCount}\" NumberOfCells=\"{mesh.CellCount}\">"));
        WriteGrid(writer, grid);
        WritePointData(writer, grid, pointFields);
        WriteCellData(writer, grid, cellFields);
        writer.WriteLine("</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    }

    private static IEnumerable<Field> FieldsOf(DiscreteFunction? function, string prefix)
    {
        if (function is null)
        {
            return [];
        }

        Field FieldOf(UnknownDefinition unknown, int index) =>
            new(
                prefix + unknown.Name,
                unknown.Rank,
                function.Space.Element.Elements[index].Basis.Degree,
                degree => new NodalValues(function, index, degree)
            )
            {
                IsContinuous = unknown is { Family: ElementFamily.Lagrange, Region: null },
            };

        return function.Setup.Definition.Unknowns.Select(FieldOf);
    }

    private static IEnumerable<Field> OutputsOf(DiscreteFunction? function)
    {
        if (function is not Solution)
        {
            return [];
        }

        return OutputValues
            .AllOf(function.Setup.Definition)
            .Select(output => new Field(
                OutputValues.NameOf(output),
                output.Field.Rank,
                Math.Max(1, function.Degree),
                degree => new OutputValues(function, output, degree)
            ));
    }

    // "Field data" is VTK's name for numbers that belong to no point or cell.
    private void WriteFieldData(TextWriter writer)
    {
        writer.WriteLine("<FieldData>");
        if (Level is not null)
        {
            writer.WriteDataArray("goal value", [Level.Value]);
            writer.WriteDataArray("error estimate", [Level.ErrorEstimate]);
            writer.WriteDataArray("error bound", [Level.ErrorBound]);
            writer.WriteDataArray("error tolerance", [Level.Tolerance]);
            writer.WriteDataArray("is converged", [Level.ErrorBound <= Level.Tolerance ? 1.0 : 0.0]);
        }

        if (Function is Solution { Setup.Definition.IsEigenproblem: true } mode)
        {
            writer.WriteDataArray("mode eigenvalue", [mode.Eigenvalue]);
        }

        writer.WriteLine("</FieldData>");
    }

    private void WriteGrid(TextWriter writer, VtuGrid grid)
    {
        writer.WriteLine("<Points>");
        writer.WriteDataArray("Points", grid.Positions(), components: 3);
        writer.WriteLine("</Points>\n<Cells>");
        writer.WriteDataArray("connectivity", grid.Connectivity());
        writer.WriteDataArray("offsets", grid.Offsets());
        writer.WriteDataArray("types", Enumerable.Repeat(grid.CellType, mesh.CellCount).ToArray());
        writer.WriteLine("</Cells>");
    }

    private static void WritePointData(TextWriter writer, VtuGrid grid, Field[] fields)
    {
        writer.WriteLine($"<PointData{ActiveArrays(fields)}>");
        WriteFields(writer, grid, fields, grid.Degree);
        writer.WriteLine("</PointData>");
    }

    private void WriteCellData(TextWriter writer, VtuGrid grid, Field[] fields)
    {
        writer.WriteLine($"<CellData{ActiveArrays(fields)}>");
        WriteFields(writer, grid, fields, degree: 0);
        if (Indicators is not null)
        {
            writer.WriteDataArray("error indicator", Indicators.ToArray());
        }

        WriteRegions(writer);
        writer.WriteLine("</CellData>");
    }

    /// <summary>The attributes that make the first scalar, vector and tensor a viewer's default of its kind.</summary>
    private static string ActiveArrays(Field[] fields)
    {
        string Attribute(string kind, int tensorRank)
        {
            var first = Array.Find(fields, field => field.TensorRank == tensorRank);
            return first is null ? "" : $" {kind}=\"{Markup.Escape(first.Name)}\"";
        }

        return Attribute("Scalars", 0) + Attribute("Vectors", 1) + Attribute("Tensors", 2);
    }

    private static void WriteFields(TextWriter writer, VtuGrid grid, Field[] fields, int degree)
    {
        foreach (var field in fields)
        {
            var values = field.ValuesAt(degree);
            writer.WriteDataArray(field.Name, grid.PaddedValues(values, field.Width), field.Width);
        }
    }

    private void WriteRegions(TextWriter writer)
    {
        var groups = mesh.Data.CellGroups;
        if (groups.Length == 0)
        {
            return;
        }

        var tags = Array.ConvertAll(mesh.CellRegionIndices(), index => index < 0 ? 0 : groups[index].Tag);
        writer.WriteDataArray("region tag", tags);
        foreach (var group in groups)
        {
            var isMember = new byte[mesh.CellCount];
            foreach (var cell in group.Members)
            {
                isMember[cell] = 1;
            }

            var name = group.Name is null ? "" : $": {group.Name}";
            writer.WriteDataArray(Invariant($"region {group.Tag}{name}"), isMember);
        }
    }

    /// <summary>An unknown or an output.</summary>
    /// <param name="Name">Its name in the file.</param>
    /// <param name="TensorRank">0 for a scalar, 1 for a vector and 2 for a tensor.</param>
    /// <param name="Degree">The degree of the nodes that it needs, which is 0 for a constant in each cell.</param>
    /// <param name="ValuesAt">Its values at the nodes of a degree.</param>
    private sealed record Field(string Name, int TensorRank, int Degree, Func<int, INodalValues> ValuesAt)
    {
        public bool IsContinuous { get; init; }

        /// <summary>The number of components in the file, where space always has three dimensions.</summary>
        public int Width =>
            TensorRank switch
            {
                0 => 1,
                1 => 3,
                _ => 9,
            };
    }
}
