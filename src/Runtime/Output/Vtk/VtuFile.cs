using System.IO.Compression;
using System.Runtime.InteropServices;
using FormCompiler.Elements;
using static System.FormattableString;

namespace FormCompiler.Output.Vtk;

/// <summary>What goes into one VTK XML unstructured grid. Our own arrays have a space in their names, which no unknown can have.</summary>
internal sealed record VtuFile(Mesh Mesh)
{
    private const int BlockLength = 1 << 16;

    public DiscreteFunction? Function { get; init; }

    public DiscreteFunction? Dual { get; init; }

    public IReadOnlyList<double>? Indicators { get; init; }

    /// <summary>Numbers that describe the whole file.</summary>
    public (string Name, double Value)[] Facts { get; init; } = [];

    public static VtuFile Of(Level level, Mesh mesh) =>
        new(mesh)
        {
            Facts =
            [
                ("goal value", level.Value),
                ("error estimate", level.ErrorEstimate),
                ("error bound", level.ErrorBound),
                ("error tolerance", level.Tolerance),
                ("is converged", level.ErrorBound <= level.Tolerance ? 1 : 0),
            ],
        };

    public void Save(string path) => AtomicFile.WriteText(path, Write);

    private static IEnumerable<Field> FieldsOf(DiscreteFunction? function, string prefix) =>
        function?.Setup.Definition.Unknowns.Select(
            (unknown, index) => new Field(prefix + unknown.Name, function, index)
        ) ?? [];

    // Base 64 of the header (block count, block size, size of a partial last block, compressed sizes), then of the zlib blocks.
    private static void WriteArray<T>(TextWriter writer, string name, T[] values, int components = 1)
        where T : unmanaged
    {
        var size = values switch
        {
            double[] => 8,
            int[] => 4,
            _ => 1,
        };
        List<long> header =
        [
            (values.Length + BlockLength - 1) / BlockLength,
            BlockLength * size,
            values.Length % BlockLength * size,
        ];
        using var blocks = new MemoryStream();
        for (var start = 0; start < values.Length; start += BlockLength)
        {
            var before = blocks.Length;
            using (
                var zlib = new ZLibStream(blocks, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true)
            )
            {
                zlib.Write(MemoryMarshal.AsBytes(values.AsSpan(start, Math.Min(BlockLength, values.Length - start))));
            }

            header.Add(blocks.Length - before);
        }

        var shape =
            components == 1
                ? Invariant($"NumberOfTuples=\"{values.Length}\"")
                : Invariant($"NumberOfComponents=\"{components}\"");
        writer.Write(
            $"<DataArray type=\"{size switch { 8 => "Float64", 4 => "Int32", _ => "UInt8" }}\" Name=\"{Markup.Escape(name)}\" {shape} format=\"binary\">"
        );
        writer.Write(Convert.ToBase64String(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(header))));
        for (var start = 0; start < blocks.Length; start += 3 * 4096)
        {
            writer.Write(
                Convert.ToBase64String(blocks.GetBuffer(), start, (int)Math.Min(3 * 4096, blocks.Length - start))
            );
        }

        writer.WriteLine("</DataArray>");
    }

    private static void WriteFields(TextWriter writer, string section, VtuGrid grid, Field[] fields, int degree)
    {
        string Active(string kind, int width) =>
            Array.Find(fields, field => field.Width == width) is { } first
                ? $" {kind}=\"{Markup.Escape(first.Name)}\""
                : "";
        writer.WriteLine($"<{section}{Active("Scalars", 1)}{Active("Vectors", 3)}{Active("Tensors", 9)}>");
        foreach (var field in fields)
        {
            WriteArray(
                writer,
                field.Name,
                grid.Padded(new NodalValues(field.Function, field.Index, degree), field.Width),
                field.Width
            );
        }
    }

    private void Write(TextWriter writer)
    {
        Field[] fields = [.. FieldsOf(Function, ""), .. FieldsOf(Dual, "dual ")];
        var varying = Array.FindAll(fields, field => field.Element.Basis.Degree > 0);
        var degree = varying.Select(field => field.Element.Basis.Degree).DefaultIfEmpty(1).Max();
        var grid = new VtuGrid(
            Mesh,
            degree,
            sharesPoints: Array.TrueForAll(varying, field => field.Element.Family == ElementFamily.Lagrange)
        );

        // Version 2.2 changed only the node order of hexahedra, and meshio reads none above 1.0.
        writer.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        writer.WriteLine(
            """<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor">"""
        );
        writer.WriteLine("<UnstructuredGrid>\n<FieldData>");
        Array.ForEach(Facts, fact => WriteArray(writer, fact.Name, [fact.Value]));
        writer.WriteLine(
            Invariant($"</FieldData>\n<Piece NumberOfPoints=\"{grid.PointCount}\" NumberOfCells=\"{Mesh.CellCount}\">")
        );
        WriteGrid(writer, grid);
        WriteFields(writer, "PointData", grid, varying, degree);
        writer.WriteLine("</PointData>");
        WriteFields(writer, "CellData", grid, [.. fields.Except(varying)], 0);
        if (Indicators is not null)
        {
            WriteArray(writer, "error indicator", Indicators.ToArray());
        }

        WriteRegions(writer);
        writer.WriteLine("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>");
    }

    private void WriteGrid(TextWriter writer, VtuGrid grid)
    {
        writer.WriteLine("<Points>");
        WriteArray(writer, "Points", grid.Positions(), 3);
        writer.WriteLine("</Points>\n<Cells>");
        WriteArray(writer, "connectivity", grid.Connectivity());
        WriteArray(
            writer,
            "offsets",
            Enumerable.Sequence(grid.NodesPerCell, Mesh.CellCount * grid.NodesPerCell, grid.NodesPerCell).ToArray()
        );
        WriteArray(writer, "types", Enumerable.Repeat(grid.CellType, Mesh.CellCount).ToArray());
        writer.WriteLine("</Cells>");
    }

    private void WriteRegions(TextWriter writer)
    {
        var groups = Mesh.Data.CellGroups;
        if (groups.Length > 0)
        {
            WriteArray(
                writer,
                "region tag",
                Array.ConvertAll(Mesh.CellRegionIndices(), index => index < 0 ? 0 : groups[index].Tag)
            );
        }

        foreach (var group in groups)
        {
            var isMember = new byte[Mesh.CellCount];
            Array.ForEach(group.Members, cell => isMember[cell] = 1);
            WriteArray(
                writer,
                Invariant($"region {group.Tag}{(group.Name is null ? "" : ": ")}{group.Name}"),
                isMember
            );
        }
    }

    private sealed record Field(string Name, DiscreteFunction Function, int Index)
    {
        public Element Element => Function.Space.Element.Elements[Index];

        public int Width =>
            Function.Space.Element.TensorRanks[Index] switch
            {
                0 => 1,
                1 => 3,
                _ => 9,
            };
    }
}
