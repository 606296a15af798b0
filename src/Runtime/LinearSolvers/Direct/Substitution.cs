using System.Numerics;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using Numerics = System.Numerics;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>Solves with a factorisation: forward from the leaves of its tree, then backward from the root.</summary>
internal sealed unsafe class Substitution
{
    private readonly Factorisation _factors;
    private readonly Workers _workers;
    private readonly AssemblyTree _tree;

    // By position: the right side, which the forward pass overwrites, and the solution.
    private readonly double[] _intermediate;
    private readonly double[] _result;

    // For each thread, what its fronts have yet to subtract from each position, and room for one front's entries.
    private readonly double[]?[] _updates;
    private readonly double[]?[] _gathered;

    // For each subtree, its updates to the rows that its root leaves. Adding them in order keeps the sums independent
    // of the threads.
    private readonly double[][] _remainders;
    private readonly int _largestFront;

    public Substitution(Factorisation factors, Workers workers)
    {
        _factors = factors;
        _workers = workers;
        _tree = factors.Tree;
        _intermediate = new double[_tree.Rows.Length];
        _result = new double[_tree.Rows.Length];
        _updates = new double[workers.Count][];
        _gathered = new double[workers.Count][];
        _remainders = Array.ConvertAll(_tree.Subtrees, root => new double[factors.Fronts[root].Size]);
        foreach (ref var front in factors.Fronts.AsSpan())
        {
            _largestFront = Math.Max(_largestFront, (int)front.Height);
        }
    }

    /// <summary>Sets x to A⁻¹ b or A⁻ᵀ b in the coupled rows, and to zero in the others.</summary>
    public void Solve(double[] rightSide, double[] solution, bool transpose)
    {
        Gather(rightSide, transpose ? _factors.Scaling.Columns : _factors.Scaling.Rows);
        _workers.For(_tree.Subtrees.Length, (piece, worker) =>
        {
            Forward(_tree.FirstDescendant(_tree.Subtrees[piece]), _tree.Subtrees[piece], transpose, worker);
            MoveRemainder(piece, transpose, Updates(worker), isLeaving: true);
        });
        for (var piece = 0; piece < _remainders.Length; piece++)
        {
            MoveRemainder(piece, transpose, Updates(0), isLeaving: false);
        }

        foreach (var front in _tree.Trunk)
        {
            Forward(front, front, transpose, 0);
        }

        for (var index = _tree.Trunk.Count - 1; index >= 0; index--)
        {
            Backward(_tree.Trunk[index], _tree.Trunk[index], transpose, 0);
        }

        _workers.For(_tree.Subtrees.Length, (piece, worker) =>
            Backward(_tree.FirstDescendant(_tree.Subtrees[piece]), _tree.Subtrees[piece], transpose, worker)
        );
        Scatter(solution, transpose ? _factors.Scaling.Rows : _factors.Scaling.Columns);
        GC.KeepAlive(_factors);
    }

    private double[] Updates(int worker) => _updates[worker] ??= new double[_tree.Rows.Length];

    private double[] Gathered(int worker) => _gathered[worker] ??= new double[_largestFront];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(double[] rightSide, double[] scales)
    {
        var rows = _tree.Rows;
        var sign = (double)_factors.Sign;
        for (var position = 0; position < rows.Length; position++)
        {
            _intermediate[position] = sign * scales[rows[position]] * rightSide[rows[position]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(double[] solution, double[] scales)
    {
        var rows = _tree.Rows;
        if (rows.Length < solution.Length)
        {
            // Uncoupled rows have no position, and the caller's array may be uninitialised.
            Array.Clear(solution);
        }

        for (var position = 0; position < rows.Length; position++)
        {
            solution[rows[position]] = scales[rows[position]] * _result[position];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRemainder(int piece, bool transpose, double[] pending, bool isLeaving)
    {
        ref var root = ref _factors.Fronts[_tree.Subtrees[piece]];
        var rows = transpose ? root.Columns : root.Rows;
        for (var index = root.Pivots; index < root.Size; index++)
        {
            if (isLeaving)
            {
                _remainders[piece][index] = pending[rows[index]];
                pending[rows[index]] = 0;
            }
            else
            {
                pending[rows[index]] += _remainders[piece][index];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Forward(int first, int last, bool transpose, int worker)
    {
        fixed (
            double* pending = Updates(worker),
                sums = Gathered(worker),
                values = _intermediate
        )
        {
            for (var index = first; index <= last; index++)
            {
                ref var front = ref _factors.Fronts[index];
                var rows = transpose ? front.Columns : front.Rows;
                var factor = transpose ? front.Upper : front.Lower;
                nint height = front.Height;
                nint pivots = front.Pivots;
                var reciprocals = factor + front.Column(pivots);
                for (nint row = 0; row < height; row += Vector<double>.Count)
                {
                    Numerics.Vector.Store(Vector<double>.Zero, sums + row);
                }

                for (nint pivot = 0; pivot < pivots; pivot++)
                {
                    var column = factor + front.Column(pivot) - (pivot & -Vector<double>.Count);
                    var position = rows[pivot];
                    var value = (values[position] - pending[position] - sums[pivot]) * reciprocals[pivot];
                    values[position] = value;
                    pending[position] = 0;
                    for (var row = pivot & -Vector<double>.Count; row < height; row += Vector<double>.Count)
                    {
                        var entries = NativeSimd.Load(column + row);
                        var sum = NativeSimd.MultiplyAdd(
                            entries,
                            NativeSimd.Broadcast(value),
                            NativeSimd.Load(sums + row)
                        );
                        NativeSimd.Store(sum, sums + row);
                    }
                }

                for (var row = pivots; row < front.Size; row++)
                {
                    pending[rows[row]] += sums[row];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Backward(int first, int last, bool transpose, int worker)
    {
        fixed (
            double* known = Gathered(worker),
                values = _intermediate,
                solution = _result
        )
        {
            for (var index = last; index >= first; index--)
            {
                ref var front = ref _factors.Fronts[index];
                var rows = transpose ? front.Columns : front.Rows;
                var columns = transpose ? front.Rows : front.Columns;
                nint height = front.Height;
                nint pivots = front.Pivots;
                nint size = front.Size;
                var factor = transpose ? front.Lower : front.Upper;
                var reciprocals = factor + front.Column(pivots);
                for (nint row = 0; row < height; row++)
                {
                    known[row] = row >= pivots && row < size ? solution[columns[row]] : 0;
                }

                for (var pivot = pivots - 1; pivot >= 0; pivot--)
                {
                    var column = factor + front.Column(pivot) - (pivot & -Vector<double>.Count);
                    known[pivot] =
                        (values[rows[pivot]] - ProductBelow(column, known, pivot, height)) * reciprocals[pivot];
                    solution[columns[pivot]] = known[pivot];
                }
            }
        }
    }

    /// <summary>
    /// The entries just below the pivot were stored a moment ago, one by one, and are quicker to read the same way.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ProductBelow(double* column, double* known, nint pivot, nint end)
    {
        var sums = Vector<double>.Zero;
        var row = end - Vector<double>.Count;
        for (; row > pivot; row -= Vector<double>.Count)
        {
            sums += Numerics.Vector.Load(column + row) * Numerics.Vector.Load(known + row);
        }

        var sum = Numerics.Vector.Sum(sums);
        for (row += Vector<double>.Count - 1; row > pivot; row--)
        {
            sum += column[row] * known[row];
        }

        return sum;
    }
}
