using System.Runtime.InteropServices;
using FormCompiler.Algebra;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Saved;

/// <summary>The curved cells in a saved solution: their order, their numbers, and their displacements.</summary>
internal static class SavedMaps
{
    /// <summary>No release curves a cell further, so a higher order is damage.</summary>
    private const int HighestOrder = 16;

    public static void Write(BinaryWriter writer, CellMaps? maps)
    {
        int[] cells = [.. maps?.Cells ?? []];
        Point[] controls = [.. cells.SelectMany(cell => maps![cell]!)];
        writer.Write(maps?.Order ?? 1);
        writer.WriteNumbers(cells);
        writer.WriteNumbers(MemoryMarshal.Cast<Point, double>(controls).ToArray());
    }

    public static CellMaps? Read(BinaryReader reader, MeshData data)
    {
        var basis = Bernstein.Get(data.Dimension, ReadOrder(reader));
        var cells = reader.ReadIndices(data.CellCount);
        var numbers = reader.ReadNumbers<double>();
        if (numbers.Length != 3L * basis.Count * cells.Length || (basis.Order == 1 && cells.Length > 0))
        {
            throw SolutionFile.Damaged("its curved cells are malformed");
        }

        var controls = MemoryMarshal.Cast<double, Point>(numbers.AsSpan());
        var displacements = new Point[]?[data.CellCount];
        for (var index = 0; index < cells.Length; index++)
        {
            displacements[cells[index]] = controls.Slice(index * basis.Count, basis.Count).ToArray();
        }

        return CellMaps.Of(basis, displacements);
    }

    public static int ReadOrder(BinaryReader reader)
    {
        var order = reader.ReadInt32();
        return order is >= 1 and <= HighestOrder ? order : throw SolutionFile.Damaged("an order is out of range");
    }
}
