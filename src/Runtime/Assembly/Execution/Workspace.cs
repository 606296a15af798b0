using System.Runtime.CompilerServices;
using FormCompiler.Algebra;

namespace FormCompiler.Assembly;

/// <summary>The memory in which a plan runs: [slot, lane], pinned and aligned. The default has no slots.</summary>
internal readonly unsafe struct Workspace
{
    // In bytes: the widest vector, and a cache line.
    private const int Alignment = 64;

    // The pointer alone would not keep the array alive.
    private readonly double[] _memory;

    public Workspace(int slotCount)
    {
        var length = (long)slotCount * Simd.Lanes + Alignment / sizeof(double);
        _memory = GC.AllocateArray<double>(checked((int)length), pinned: true);
        var address = (nint)Unsafe.AsPointer(ref _memory[0]);
        Slots = (double*)((address + Alignment - 1) & ~(nint)(Alignment - 1));
        SlotCount = slotCount;
    }

    public double* Slots { get; }

    public int SlotCount { get; }

    /// <summary>The lanes of one slot.</summary>
    public Span<double> this[int slot] => new(Slots + (long)slot * Simd.Lanes, Simd.Lanes);
}
