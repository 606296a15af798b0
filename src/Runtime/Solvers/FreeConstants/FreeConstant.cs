using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Processes;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>A scalar component to which any constant may be added without changing the equations, such as the pressure of an enclosed flow.</summary>
internal sealed class FreeConstant
{
    // A row sum this small beside its terms is round-off.
    private const double Negligible = 1e-13;

    public FreeConstant(FunctionSpace space, int blockIndex)
    {
        (Block, Weights) = (space.Element.Blocks[blockIndex], new double[space.DofCount]);
        var rule = Quadrature.Simplex(space.Mesh.Dimension, Block.Element.Degree);
        var integrals = CellBasis.ReferenceTensor(
            Block.Element.Basis.Tabulate(rule.Points, 0, default),
            [.. rule.Weights.Select(_ => 1.0)],
            rule.Weights
        );
        for (var cell = 0; cell < space.Mesh.CellCount; cell++)
        {
            var dofs = space.DofsOf(cell, Block);
            var scale = Math.Abs(space.Mesh.MapOf(cell).CentralJacobian.Determinant);
            for (var local = 0; local < dofs.Length; local++)
            {
                Weights[dofs[local]] += scale * integrals[local];
            }
        }

        var volume = Summation.Of(Weights);
        Weights = Array.ConvertAll(Weights, weight => weight / volume);
        PinnedDof = Array.IndexOf(Weights, Weights.Max());
        One = Array.ConvertAll(space.DofBlocks, block => block == blockIndex ? 1.0 : 0.0);
    }

    public Block Block { get; }

    /// <summary>The coefficients of the constant 1.</summary>
    public double[] One { get; }

    /// <summary>Their product with a function's coefficients is its mean.</summary>
    public double[] Weights { get; }

    /// <summary>The dof that is held while the matrix is factorised.</summary>
    public int PinnedDof { get; }

    /// <summary>The blocks whose constants a matrix, with its conditions imposed, maps to zero.</summary>
    public static int[] FindBlocks(
        FunctionSpace space,
        FixedDofs fixedDofs,
        SparseMatrix matrix,
        Communicator communicator
    ) =>
        [
            .. space
                .Element.Blocks.Where(block => block.Element.IsNodal && block.Element.Family != ElementFamily.Real)
                .Select(block => block.Index)
                .Where(block => !Array.Exists(fixedDofs.Dofs, dof => space.DofBlocks[dof] == block))
                .Where(block =>
                    communicator.Count == 1
                        ? IsFree(space.DofBlocks, block, matrix)
                        : IsFreeInSum(space.DofBlocks, block, matrix, communicator)
                ),
        ];

    public void RemoveMean(double[] coefficients) =>
        Vectors.Add(coefficients, -Vectors.Dot(Weights, coefficients), One, coefficients);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsFree(int[] blocks, int block, SparseMatrix matrix)
    {
        var isUsed = false;
        for (var row = 0; row < matrix.RowCount; row++)
        {
            var (sum, size) = RowSum(blocks, block, matrix, row);
            isUsed |= size > 0;

            // On a regular mesh a whole row can cancel to round-off, so the rows of its neighbours in the same block set the scale too.
            for (var entry = matrix.RowStarts[row]; Math.Abs(sum) > Negligible * size; entry++)
            {
                if (entry == matrix.RowStarts[row + 1])
                {
                    return false;
                }

                size =
                    blocks[matrix.Columns[entry]] == blocks[row]
                        ? Math.Max(size, RowSum(blocks, block, matrix, matrix.Columns[entry]).Size)
                        : size;
            }
        }

        return isUsed;
    }

    // No rank sees the whole of a row that it shares, so none can stop at the first that fails.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsFreeInSum(int[] blocks, int block, SparseMatrix matrix, Communicator communicator)
    {
        var (sums, sizes, scales) = (new double[blocks.Length], new double[blocks.Length], new double[blocks.Length]);
        for (var row = 0; row < blocks.Length; row++)
        {
            (sums[row], sizes[row]) = RowSum(blocks, block, matrix, row);
        }

        communicator.Sum(sums);
        communicator.Sum(sizes);
        for (var row = 0; row < blocks.Length; row++)
        {
            foreach (var column in matrix.Columns.AsSpan(matrix.RowStarts[row]..matrix.RowStarts[row + 1]))
            {
                scales[row] = blocks[column] == blocks[row] ? Math.Max(scales[row], sizes[column]) : scales[row];
            }
        }

        communicator.Sum(scales);
        return sizes.AsSpan().ContainsAnyExcept(0)
            && Enumerable.Range(0, blocks.Length).All(row => Math.Abs(sums[row]) <= Negligible * scales[row]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Sum, double Size) RowSum(int[] blocks, int block, SparseMatrix matrix, int row)
    {
        var (sum, size) = (0.0, 0.0);
        for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
        {
            var value = blocks[matrix.Columns[entry]] == block ? matrix.Values[entry] : 0;
            (sum, size) = (sum + value, size + Math.Abs(value));
        }

        return (sum, size);
    }
}
