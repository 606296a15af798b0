using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FormCompiler.Algebra;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>
/// The loops of <see cref="DenseProduct"/>. A tile of C, three vectors high, stays in registers while its terms are
/// summed.
/// </summary>
[SkipLocalsInit]
internal static unsafe class ProductKernel<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    private const int LeastPackedColumns = 48;
    private const int LeastPackedStride = 160;

    /// <summary>Machines with 8 lanes have 32 registers, and the others may have only 16.</summary>
    private static int TileColumns => TSimd.Lanes == 8 ? 8 : 4;

    private static int TileRows => 3 * TSimd.Lanes;

    /// <summary>
    /// Read from entry 8 − n, it keeps the lanes from n on. Read from entry 16 − n, it keeps those before n.
    /// </summary>
    private static ReadOnlySpan<long> Window =>
        [0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>Does the block of rows that begins at top, a multiple of the vector length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractBlock(in DenseProduct product, int top)
    {
        var stride = product.Stride;
        var bottom = Math.Min(top + DenseProduct.BlockRows, product.EndRow);
        var endColumn = product.IsLower ? Math.Min(product.EndColumn, bottom) : product.EndColumn;
        if (endColumn - product.FirstColumn >= LeastPackedColumns && stride >= LeastPackedStride)
        {
            top = SubtractPacked(in product, top, bottom, endColumn);
        }

        for (var term = product.FirstTerm; term < product.EndTerm; term += DenseProduct.BlockDepth)
        {
            var depth = Math.Min(DenseProduct.BlockDepth, product.EndTerm - term);
            var a = product.A + (term * stride);
            for (var column = product.FirstColumn; column < endColumn; column += TileColumns)
            {
                var b = product.B + (term * stride) + column;
                var c = product.C + (column * stride);
                var width = Math.Min(TileColumns, endColumn - column);
                for (var row = product.IsLower ? Math.Max(top, column & -TSimd.Lanes) : top; row < bottom; )
                {
                    var isWhole = row >= product.FirstRow && row + TileRows <= bottom;
                    if (isWhole)
                    {
                        Tile(c + row, stride, a + row, stride, b, stride, depth, width);
                    }
                    else
                    {
                        Strip(c + row, a + row, b, stride, depth, width, product.FirstRow - row, bottom - row);
                    }

                    row += isWhole ? TileRows : TSimd.Lanes;
                }
            }
        }
    }

    /// <summary>
    /// Copies A and B into the order in which the tiles read them. Returns the first row that no whole tile covers.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int SubtractPacked(in DenseProduct product, int top, int bottom, int endColumn)
    {
        var stride = product.Stride;
        var tiles = (bottom - top) / TileRows;
        var mostDepth = Math.Min(DenseProduct.BlockDepth, product.EndTerm - product.FirstTerm);
        var packedB = (double*)
            NativeMemory.AlignedAlloc((nuint)((TileColumns + (tiles * TileRows)) * mostDepth * sizeof(double)), 64);
        var packedA = packedB + (TileColumns * mostDepth);
        for (var term = product.FirstTerm; tiles > 0 && term < product.EndTerm; term += DenseProduct.BlockDepth)
        {
            var depth = Math.Min(DenseProduct.BlockDepth, product.EndTerm - term);
            for (var tile = 0; tile < tiles; tile++)
            {
                Pack(
                    product.A + (term * stride) + top + (tile * TileRows),
                    stride,
                    TileRows,
                    depth,
                    packedA + (tile * TileRows * depth)
                );
            }

            for (var column = product.FirstColumn; column < endColumn; column += TileColumns)
            {
                Pack(product.B + (term * stride) + column, stride, TileColumns, depth, packedB);
                var width = Math.Min(TileColumns, endColumn - column);
                for (var tile = product.IsLower ? Math.Max(0, column - top) / TileRows : 0; tile < tiles; tile++)
                {
                    var row = top + (tile * TileRows);
                    var c = product.C + (column * stride) + row;
                    if (row >= product.FirstRow)
                    {
                        Tile(
                            c,
                            stride,
                            packedA + (tile * TileRows * depth),
                            TileRows,
                            packedB,
                            TileColumns,
                            depth,
                            width
                        );
                        continue;
                    }

                    for (var offset = 0; offset < TileRows; offset += TSimd.Lanes)
                    {
                        var a = product.A + (term * stride) + row + offset;
                        Strip(
                            c + offset,
                            a,
                            product.B + (term * stride) + column,
                            stride,
                            depth,
                            width,
                            product.FirstRow - row - offset,
                            TSimd.Lanes
                        );
                    }
                }
            }
        }

        NativeMemory.AlignedFree(packedB);
        return top + (tiles * TileRows);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(double* source, nint stride, int height, int depth, double* destination)
    {
        for (var term = 0; term < depth; term++, source += stride, destination += height)
        {
            for (var row = 0; row < height; row += TSimd.Lanes)
            {
                TSimd.Store(TSimd.Load(source + row), destination + row);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Lanes(int first, int end)
    {
        var window = (double*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(Window));
        return TSimd.Mask(
            TSimd.Load(window + 8 - Math.Min(Math.Max(first, 0), 8)),
            TSimd.Load(window + 16 - Math.Min(end, 8))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile(
        double* c,
        nint stride,
        double* a,
        nint aStride,
        double* b,
        nint bStride,
        int depth,
        int width
    )
    {
        TileColumn c0 = default;
        TileColumn c1 = default;
        TileColumn c2 = default;
        TileColumn c3 = default;
        TileColumn c4 = default;
        TileColumn c5 = default;
        TileColumn c6 = default;
        TileColumn c7 = default;
        for (; depth > 0; depth--, a += aStride, b += bStride)
        {
            TVector upper = TSimd.Load(a);
            TVector middle = TSimd.Load(a + TSimd.Lanes);
            TVector lower = TSimd.Load(a + (2 * TSimd.Lanes));
            c0.Add(upper, middle, lower, b[0]);
            c1.Add(upper, middle, lower, b[1]);
            c2.Add(upper, middle, lower, b[2]);
            c3.Add(upper, middle, lower, b[3]);
            if (TSimd.Lanes == 8)
            {
                c4.Add(upper, middle, lower, b[4]);
                c5.Add(upper, middle, lower, b[5]);
                c6.Add(upper, middle, lower, b[6]);
                c7.Add(upper, middle, lower, b[7]);
            }
        }

        c0.SubtractFrom(c, true);
        c1.SubtractFrom(c += stride, width > 1);
        c2.SubtractFrom(c += stride, width > 2);
        c3.SubtractFrom(c += stride, width > 3);
        if (TSimd.Lanes == 8)
        {
            c4.SubtractFrom(c += stride, width > 4);
            c5.SubtractFrom(c += stride, width > 5);
            c6.SubtractFrom(c += stride, width > 6);
            c7.SubtractFrom(c + stride, width > 7);
        }
    }

    /// <summary>A tile one vector high, of which only the masked lanes change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Strip(
        double* c,
        double* a,
        double* b,
        nint stride,
        int depth,
        int width,
        int firstLane,
        int endLane
    )
    {
        TVector c0 = default;
        TVector c1 = default;
        TVector c2 = default;
        TVector c3 = default;
        TVector c4 = default;
        TVector c5 = default;
        TVector c6 = default;
        TVector c7 = default;
        var mask = Lanes(firstLane, endLane);
        for (; depth > 0; depth--, a += stride, b += stride)
        {
            var column = TSimd.Mask(TSimd.Load(a), mask);
            c0 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[0]), c0);
            c1 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[1]), c1);
            c2 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[2]), c2);
            c3 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[3]), c3);
            if (TSimd.Lanes == 8)
            {
                c4 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[4]), c4);
                c5 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[5]), c5);
                c6 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[6]), c6);
                c7 = TSimd.MultiplyAdd(column, TSimd.Broadcast(b[7]), c7);
            }
        }

        Reduce(c, c0, true);
        Reduce(c += stride, c1, width > 1);
        Reduce(c += stride, c2, width > 2);
        Reduce(c += stride, c3, width > 3);
        if (TSimd.Lanes == 8)
        {
            Reduce(c += stride, c4, width > 4);
            Reduce(c += stride, c5, width > 5);
            Reduce(c += stride, c6, width > 6);
            Reduce(c + stride, c7, width > 7);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reduce(double* target, TVector amount, bool exists)
    {
        if (exists)
        {
            TSimd.Store(TSimd.Subtract(TSimd.Load(target), amount), target);
        }
    }

    private struct TileColumn
    {
        private TVector _upper;
        private TVector _middle;
        private TVector _lower;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(TVector first, TVector second, TVector third, double factor)
        {
            var factors = TSimd.Broadcast(factor);
            _upper = TSimd.MultiplyAdd(first, factors, _upper);
            _middle = TSimd.MultiplyAdd(second, factors, _middle);
            _lower = TSimd.MultiplyAdd(third, factors, _lower);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SubtractFrom(double* target, bool exists)
        {
            if (exists)
            {
                Reduce(target, _upper, true);
                Reduce(target + TSimd.Lanes, _middle, true);
                Reduce(target + (2 * TSimd.Lanes), _lower, true);
            }
        }
    }
}
