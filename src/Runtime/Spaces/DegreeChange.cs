using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Spaces;

/// <summary>Interpolation between two spaces on one mesh whose elements differ in degree alone.</summary>
internal static class DegreeChange
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Interpolate(FunctionSpace from, double[] coefficients, FunctionSpace to)
    {
        var (result, isSet) = (new double[to.DofCount], new bool[to.DofCount]);
        foreach (var target in to.Element.Blocks)
        {
            var source = from.Element.Blocks[target.Index];
            var matrix = target.Element.InterpolationFrom(source.Element);
            for (var cell = 0; cell < to.Mesh.CellCount; cell++)
            {
                var rows = to.DofsOf(cell, target);
                var columns = from.DofsOf(cell, source);
                for (var i = 0; i < rows.Length; i++)
                {
                    for (var j = 0; j < columns.Length && !isSet[rows[i]]; j++)
                    {
                        result[rows[i]] += matrix[i * columns.Length + j] * coefficients[columns[j]];
                    }

                    isSet[rows[i]] = true;
                }
            }
        }

        return result;
    }

    /// <summary>The same map as a matrix: [dof of to, dof of from].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SparseMatrix Matrix(FunctionSpace from, FunctionSpace to)
    {
        var owners = new int[to.DofCount];
        for (var entry = 0; entry < to.CellDofs.Length; entry++)
        {
            owners[to.CellDofs[entry]] = entry;
        }

        var matrices = Array.ConvertAll(to.Element.Blocks, block =>
            block.Element.InterpolationFrom(from.Element.Blocks[block.Index].Element)
        );
        var (starts, columns, values) = (
            new int[to.DofCount + 1],
            new List<int>(2 * to.DofCount),
            new List<double>(2 * to.DofCount)
        );
        for (var row = 0; row < to.DofCount; row++)
        {
            var (cell, local) = Math.DivRem(owners[row], to.Element.DofCount);
            var block = to.DofBlocks[row];
            var dofs = from.DofsOf(cell, from.Element.Blocks[block]);
            var weights = matrices[block].AsSpan((local - to.Element.Blocks[block].Start) * dofs.Length, dofs.Length);
            for (var j = 0; j < dofs.Length; j++)
            {
                if (weights[j] != 0)
                {
                    var position = columns.Count;
                    while (position > starts[row] && columns[position - 1] > dofs[j])
                    {
                        position--;
                    }

                    columns.Insert(position, dofs[j]);
                    values.Insert(position, weights[j]);
                }
            }

            starts[row + 1] = columns.Count;
        }

        return new SparseMatrix(from.DofCount, starts, [.. columns], [.. values]);
    }
}
