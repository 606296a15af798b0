using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using FormCompiler.Algebra;

namespace FormCompiler.Kernels;

/// <summary>One step of a plan: arithmetic on a workspace of slots, each of which holds one number per SIMD lane.</summary>
internal abstract unsafe class Step
{
    protected const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Floating-point operations per cell.</summary>
    public abstract int Operations { get; }

    public abstract void Run(double* workspace);
}

/// <summary>
/// slot[targets[i] + j] = Σₖ table[k, i] slot[sources[k] + j]. The table is the same for every cell, so each of its entries is one
/// broadcast, and a tile of the result stays in registers. This evaluates fields at points and contracts with test functions.
/// </summary>
internal sealed unsafe class TableProduct : Step
{
    private const int MostRows = 5;

    private readonly double[] _tiles;
    private readonly int[] _sources;
    private readonly int[] _targets;
    private readonly int _columns;
    private readonly bool _accumulates;
    private readonly delegate* <TableProduct, double*, void> _loop;

    /// <param name="table">[k][i].</param>
    /// <param name="sources">One slot for each k.</param>
    /// <param name="targets">One slot for each i.</param>
    /// <param name="columns">The range of j, from <see cref="Padded"/>.</param>
    /// <param name="accumulates">Whether to add to the targets.</param>
    /// <param name="spare">The first of as many slots as there are columns, for the rows that fill the last tile.</param>
    public TableProduct(
        IReadOnlyList<double[]> table,
        int[] sources,
        int[] targets,
        int columns,
        bool accumulates,
        int spare
    )
    {
        // Without AVX-512 there are 16 registers: 12 sums, 3 columns and a broadcast.
        var width =
            columns % 3 == 0 ? 3
            : columns % 2 == 0 ? 2
            : 1;
        var mostRows = width == 3 && !Simd.IsWide ? 4 : MostRows;
        var tiles = (targets.Length + mostRows - 1) / mostRows;
        var height = Math.Max(3, (targets.Length + tiles - 1) / tiles);
        (_sources, _targets, _columns, _accumulates) = (sources, new int[tiles * height], columns, accumulates);
        Array.Fill(_targets, spare);
        targets.CopyTo(_targets, 0);
        _tiles = new double[tiles * sources.Length * height];
        for (var k = 0; k < sources.Length; k++)
        {
            for (var i = 0; i < targets.Length; i++)
            {
                _tiles[(i / height * sources.Length + k) * height + i % height] = table[k][i];
            }
        }

        Operations = 2 * targets.Length * sources.Length * columns;
        _loop = Simd.IsWide
            ? Choose<Vector512<double>, WideSimd>(height, width)
            : Choose<System.Numerics.Vector<double>, NativeSimd>(height, width);
    }

    private interface ICount
    {
        static abstract int Value { get; }
    }

    public override int Operations { get; }

    /// <summary>The next number of columns that tiles divide.</summary>
    public static int Padded(int columns) =>
        columns == 1 || columns % 2 == 0 || columns % 3 == 0 ? columns : columns + 1;

    public override void Run(double* workspace) => _loop(this, workspace);

    private static delegate* <TableProduct, double*, void> Choose<T, TSimd>(int height, int width)
        where T : unmanaged
        where TSimd : struct, ISimd<T> =>
        height switch
        {
            3 => Choose<T, TSimd, Three>(width),
            4 => Choose<T, TSimd, Four>(width),
            _ => Choose<T, TSimd, Five>(width),
        };

    private static delegate* <TableProduct, double*, void> Choose<T, TSimd, TRows>(int width)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
        where TRows : struct, ICount
    {
        if (width == 1)
        {
            return &Multiply<T, TSimd, TRows, One>;
        }

        return width == 2
            ? (delegate* <TableProduct, double*, void>)&Multiply<T, TSimd, TRows, Two>
            : &Multiply<T, TSimd, TRows, Three>;
    }

    [MethodImpl(Hot)]
    private static void Multiply<T, TSimd, TRows, TColumns>(TableProduct product, double* workspace)
        where T : unmanaged
        where TSimd : struct, ISimd<T>
        where TRows : struct, ICount
        where TColumns : struct, ICount
    {
        var (depth, rows, columns, accumulates) = (
            product._sources.Length,
            product._targets.Length,
            product._columns,
            product._accumulates
        );
        fixed (double* tiles = product._tiles)
        fixed (
            int* sources = product._sources,
                targets = product._targets
        )
        {
            for (var slots = (T*)workspace; slots < (T*)workspace + columns; slots += TColumns.Value)
            {
                var entries = tiles;
                for (var target = targets; target < targets + rows; target += TRows.Value)
                {
                    Row<T, TSimd, TColumns> r0 = default,
                        r1 = default,
                        r2 = default,
                        r3 = default,
                        r4 = default;
                    for (var k = 0; k < depth; k++, entries += TRows.Value)
                    {
                        var source = slots + sources[k];
                        T a = source[0],
                            b = TColumns.Value > 1 ? source[1] : default,
                            c = TColumns.Value > 2 ? source[2] : default;
                        r0.Add(entries[0], a, b, c);
                        r1.Add(entries[1], a, b, c);
                        r2.Add(entries[2], a, b, c);
                        if (TRows.Value > 3)
                        {
                            r3.Add(entries[3], a, b, c);
                        }

                        if (TRows.Value > 4)
                        {
                            r4.Add(entries[4], a, b, c);
                        }
                    }

                    r0.Store(slots + target[0], accumulates);
                    r1.Store(slots + target[1], accumulates);
                    r2.Store(slots + target[2], accumulates);
                    if (TRows.Value > 3)
                    {
                        r3.Store(slots + target[3], accumulates);
                    }

                    if (TRows.Value > 4)
                    {
                        r4.Store(slots + target[4], accumulates);
                    }
                }
            }
        }
    }

    /// <summary>The sums of one row of a tile, which the JIT keeps in registers.</summary>
    private struct Row<T, TSimd, TColumns>
        where T : unmanaged
        where TSimd : struct, ISimd<T>
        where TColumns : struct, ICount
    {
        private T _a,
            _b,
            _c;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double entry, T a, T b, T c)
        {
            var factor = TSimd.Broadcast(entry);
            _a = TSimd.MultiplyAdd(factor, a, _a);
            if (TColumns.Value > 1)
            {
                _b = TSimd.MultiplyAdd(factor, b, _b);
            }

            if (TColumns.Value > 2)
            {
                _c = TSimd.MultiplyAdd(factor, c, _c);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* target, bool accumulates)
        {
            target[0] = accumulates ? TSimd.Add(_a, target[0]) : _a;
            if (TColumns.Value > 1)
            {
                target[1] = accumulates ? TSimd.Add(_b, target[1]) : _b;
            }

            if (TColumns.Value > 2)
            {
                target[2] = accumulates ? TSimd.Add(_c, target[2]) : _c;
            }
        }
    }

    private readonly struct One : ICount
    {
        public static int Value => 1;
    }

    private readonly struct Two : ICount
    {
        public static int Value => 2;
    }

    private readonly struct Three : ICount
    {
        public static int Value => 3;
    }

    private readonly struct Four : ICount
    {
        public static int Value => 4;
    }

    private readonly struct Five : ICount
    {
        public static int Value => 5;
    }
}
