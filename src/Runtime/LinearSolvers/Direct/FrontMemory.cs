using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.LinearSolvers.Direct;

/// <summary>One thread's access to the pool. The many small requests do not have to wait for the pool's lock.</summary>
internal sealed unsafe class FrontMemory(BlockPool pool)
{
    private const int SmallSize = 1 << 16;
    private const int Alignment = 32;

    private byte* _next;
    private nint _left;

    /// <summary>Memory that lasts as long as the pool.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void* Keep(nint size)
    {
        size = (size + Alignment - 1) & -Alignment;
        if (size > _left)
        {
            if (size > SmallSize / 8)
            {
                return pool.Rent(size);
            }

            _next = (byte*)pool.Rent(SmallSize);
            _left = SmallSize;
        }

        _left -= size;
        return _next + _left;
    }

    /// <summary>Memory that any thread may give back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void* Borrow(nint size) => size < SmallSize ? NativeMemory.Alloc((nuint)size) : pool.Rent(size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void GiveBack(void* start, nint size)
    {
        if (size < SmallSize)
        {
            NativeMemory.Free(start);
        }
        else
        {
            pool.Return(start, size);
        }
    }
}
