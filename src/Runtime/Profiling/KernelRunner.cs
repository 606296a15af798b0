using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Contract;
using FormCompiler.Kernels;

namespace FormCompiler;

/// <summary>
/// One generated kernel with a batch of a mesh's cells, ready to be timed. The cells' vertices, coefficients and data are
/// gathered beforehand, and each run computes their whole element tensors without adding them anywhere.
/// </summary>
public sealed unsafe class KernelRunner
{
    private readonly Batch _batch = new();
    private readonly int[] _inputSlots;

    // [group of lanes, input slot, lane].
    private readonly double[] _inputs;

    // [entry, lane], or null where the kernel itself writes every entry in order.
    private readonly double[]? _tensor;

    internal KernelRunner(string name, KernelPlan plan, KernelInputs inputs, CellSet cells, int count)
    {
        (Name, CellCount, OperationsPerCell, QuadraturePoints) = (
            name,
            count,
            plan.Operations,
            plan.Placement.Rule.Count
        );
        _inputSlots =
        [
            .. plan.VertexSlots.Where(slot => slot != plan.Spare),
            .. Enumerable.Range(plan.DofStart, plan.Evaluations.Length > 0 ? plan.Placement.Sides * plan.DofCount : 0),
            .. plan
                .Kernel.Inputs.Where(input => input.Kind == InputKind.Data)
                .SelectMany(input => Enumerable.Range(0, QuadraturePoints).Select(point => plan.SlotOf(input, point))),
        ];
        _tensor = plan.Contractions.Length == 0 ? null : new double[(plan.Entries.Length + 1) * Lanes];
        _inputs = new double[(count + Lanes - 1) / Lanes * _inputSlots.Length * Lanes];
        _batch.Bind(plan, inputs);
        for (int first = 0, next = 0; first < count; first += Lanes)
        {
            int[] items = [.. Enumerable.Range(first, Lanes).Select(item => item % cells.Cells.Length)];
            _batch.Load(
                Array.ConvertAll(items, item => cells.Cells[item]),
                cells.MinusCells is null ? default : Array.ConvertAll(items, item => cells.MinusCells[item])
            );
            foreach (var slot in _inputSlots)
            {
                new Span<double>(_batch.Slots + (long)slot * Lanes, Lanes).CopyTo(_inputs.AsSpan(next++ * Lanes));
            }
        }
    }

    /// <summary>How many cells this machine computes at once: 8 with AVX-512, 4 with AVX2, 2 with SSE or NEON.</summary>
    public static int Lanes => Simd.Lanes;

    /// <summary>The form, the measure and the kernel, such as "F dx Jacobian".</summary>
    public string Name { get; }

    /// <summary>The number of cells, or facets, in each run.</summary>
    public int CellCount { get; }

    /// <summary>The number of quadrature points on each.</summary>
    public int QuadraturePoints { get; }

    /// <summary>Floating-point operations for each cell. A fused multiply-add counts as two, and any other function as one.</summary>
    public long OperationsPerCell { get; }

    /// <summary>Runs the kernel on all the cells. It allocates nothing.</summary>
    /// <returns>One entry of the last element tensor, for a benchmark to consume.</returns>
    public double Run() =>
        Simd.IsWide ? Run<System.Runtime.Intrinsics.Vector512<double>>() : Run<System.Numerics.Vector<double>>();

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Run<TLanes>()
        where TLanes : unmanaged
    {
        var (entries, inputSlots) = (_batch.Plan.Entries, _inputSlots);
        var slots = (TLanes*)_batch.Slots;
        fixed (
            double* inputs = _inputs,
                memory = _tensor
        )
        {
            var input = (TLanes*)inputs;
            var tensor = (TLanes*)(((nint)memory + sizeof(TLanes) - 1) & -sizeof(TLanes));
            for (var first = 0; first < CellCount; first += Lanes)
            {
                foreach (var slot in inputSlots)
                {
                    slots[slot] = *input++;
                }

                _batch.Run();
                for (var entry = 0; memory is not null && entry < entries.Length; entry++)
                {
                    tensor[entry] = slots[entries[entry]];
                }
            }
        }

        return *(double*)(slots + entries[0]);
    }
}
