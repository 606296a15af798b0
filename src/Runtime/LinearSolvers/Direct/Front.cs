using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Numerics = System.Numerics;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>A dense frontal matrix and the part of the factors that comes from it, in native memory.</summary>
internal unsafe struct Front
{
    /// <summary>The number of rows, and of columns.</summary>
    public int Size;

    /// <summary>The leading rows and columns that are fully summed, and so may hold pivots.</summary>
    public int Candidates;

    /// <summary>
    /// The leading rows and columns that were eliminated. The other candidates are delayed to the parent.
    /// </summary>
    public int Pivots;

    /// <summary>The position of each row and column. They are one list in a Cholesky factorisation.</summary>
    public int* Rows;
    public int* Columns;

    /// <summary>By columns. What elimination leaves of it stays until the parent has added that to its own.</summary>
    public double* Matrix;

    /// <summary>
    /// The pivots' columns of L and of Uᵀ, which are the same in a Cholesky factorisation. A column begins with the
    /// vector that holds its diagonal entry, and is zero down to that entry. The reciprocals of the diagonal follow the
    /// last column.
    /// </summary>
    public double* Lower;
    public double* Upper;

    private void* _matrixMemory;
    private nint _matrixBytes;

    /// <summary>The distance between the columns of the matrix.</summary>
    public readonly nint Stride => (Size + DenseProduct.Padding - 1) & -DenseProduct.Padding;

    /// <summary>The end of each column of the factors.</summary>
    public readonly nint Height => (Size + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>Room for Uᵀ during an LU factorisation, laid out like the matrix.</summary>
    public readonly double* Transposed => Matrix + (Stride * Size);

    /// <summary>
    /// Where a column of a factor begins. The columns come in groups of one vector's length, each a vector shorter than
    /// the one before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly nint Column(nint pivot)
    {
        var top = pivot & -Vector<double>.Count;
        return (pivot * (Height - top)) + ((top * (top + Vector<double>.Count)) >> 1);
    }

    /// <summary>
    /// Allocates the index lists and a zero matrix. Of a symmetric one, only the lower triangle and a margin are
    /// touched.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Allocate(bool isSymmetric, FrontMemory memory)
    {
        const int Margin = 32;
        Rows = (int*)memory.Keep(Size * (isSymmetric ? 1 : 2) * sizeof(int));
        Columns = isSymmetric ? Rows : Rows + Size;
        var entries = (Stride * (isSymmetric ? Size : Size + Candidates)) + DenseProduct.Padding;
        _matrixBytes = (entries + DenseProduct.Padding) * sizeof(double);
        _matrixMemory = memory.Borrow(_matrixBytes);
        Matrix = (double*)(((nint)_matrixMemory + BlockPool.LineSize - 1) & -BlockPool.LineSize);
        if (!isSymmetric || Size <= 2 * Margin)
        {
            NativeMemory.Clear(Matrix, (nuint)entries * sizeof(double));
            return;
        }

        for (var column = 0; column < Size; column++)
        {
            var top = Math.Max(0, column - Margin);
            NativeMemory.Clear(Matrix + (column * Stride) + top, (nuint)(Stride - top) * sizeof(double));
        }
    }

    /// <summary>Copies the factors out of the eliminated matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepFactors(bool isSymmetric, FrontMemory memory)
    {
        var entries = Column(Pivots) + ((Pivots + Vector<double>.Count - 1) & -Vector<double>.Count);
        Lower = (double*)memory.Keep(entries * (isSymmetric ? 1 : 2) * sizeof(double));
        Upper = isSymmetric ? Lower : Lower + entries;
        CopyTriangle(Matrix, Lower, hasUnitDiagonal: !isSymmetric);
        if (!isSymmetric)
        {
            CopyTriangle(Transposed, Upper, hasUnitDiagonal: false);
        }
    }

    /// <summary>Multiplies a column of the matrix from a row down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void ScaleColumn(int column, int row, double factor)
    {
        var entries = Matrix + (column * Stride);
        for (; (row & (Vector<double>.Count - 1)) != 0; row++)
        {
            entries[row] *= factor;
        }

        for (; row < Size; row += Vector<double>.Count)
        {
            Numerics.Vector.Store(Numerics.Vector.Load(entries + row) * factor, entries + row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FreeMatrix(FrontMemory memory)
    {
        if (_matrixMemory != null)
        {
            memory.GiveBack(_matrixMemory, _matrixBytes);
            _matrixMemory = Matrix = null;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void CopyTriangle(double* source, double* target, bool hasUnitDiagonal)
    {
        var stride = Stride;
        var height = Height;
        var reciprocals = target + Column(Pivots);
        for (var pivot = 0; pivot < Pivots; pivot++, source += stride)
        {
            reciprocals[pivot] = hasUnitDiagonal ? 1 : 1 / source[pivot];
            var top = pivot & -Vector<double>.Count;
            var column = target + Column(pivot) - top;
            var isBelow = Numerics.Vector.GreaterThan(Vector<long>.Indices, new Vector<long>(pivot - top));
            Numerics.Vector.Store(
                Numerics.Vector.Load(source + top) & Numerics.Vector.AsVectorDouble(isBelow),
                column + top
            );
            for (var row = top + Vector<double>.Count; row < height; row += Vector<double>.Count)
            {
                Numerics.Vector.Store(Numerics.Vector.Load(source + row), column + row);
            }
        }
    }
}
