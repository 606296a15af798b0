using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>What a kernel reads, besides the mesh.</summary>
/// <param name="Space">Of the unknowns.</param>
/// <param name="Coefficients">Of the unknowns.</param>
/// <param name="Parameters">The problem's.</param>
/// <param name="Data">A sampler and its number of components, for each data field.</param>
internal sealed record KernelInputs(
    FunctionSpace Space,
    double[] Coefficients,
    double[] Parameters,
    Func<int, (Sampler Sampler, int Components)> Data
);

/// <summary>One thread's workspace, in which a plan runs on one cell per SIMD lane. Running allocates nothing.</summary>
internal sealed unsafe class Batch
{
    private const int Alignment = 64;

    private double[] _memory = [];
    private double* _slots;
    private KernelInputs _inputs = null!;

    public KernelPlan Plan { get; private set; } = null!;

    /// <summary>How many lanes hold cells of their own. The others repeat the last.</summary>
    public int Count { get; private set; }

    /// <summary>[side, lane].</summary>
    public int[] Cells { get; } = new int[2 * Simd.Lanes];

    /// <summary>The share of its curvature that each cell is given, at a plan's single point.</summary>
    public double BendShare { get; set; }

    /// <summary>[slot, lane].</summary>
    public double* Slots => _slots;

    /// <summary>Readies the workspace for a plan, and fills the inputs that all cells share.</summary>
    public void Bind(KernelPlan plan, KernelInputs inputs)
    {
        var size = (long)plan.SlotCount * Simd.Lanes + Alignment / sizeof(double);
        if (_memory.Length < size)
        {
            _memory = GC.AllocateArray<double>(checked((int)size), pinned: true);
            _slots = (double*)(((nint)Unsafe.AsPointer(ref _memory[0]) + Alignment - 1) & ~(nint)(Alignment - 1));
        }

        (Plan, _inputs) = (plan, inputs);
        Slot(KernelPlan.Zero).Clear();
        foreach (var input in plan.Kernel.Inputs)
        {
            var (jet, placement) = (input.Jet, plan.Placement);
            if (input.Kind == InputKind.Parameter)
            {
                Slot(plan.SlotOf(input)).Fill(inputs.Parameters[jet.Field]);
            }
            else if (input.Kind == InputKind.ReferenceNormal)
            {
                Slot(plan.SlotOf(input))
                    .Fill(
                        ReferenceCell.Normal(
                            plan.Dimension,
                            jet.Side == 0 ? placement.Facet : placement.MinusFacet,
                            jet.Component
                        )
                    );
            }

            for (var point = 0; input.Kind == InputKind.ReferencePoint && point < placement.Rule.Count; point++)
            {
                Slot(plan.SlotOf(input, point)).Fill(placement.Rule.Points[point * plan.Dimension + jet.Component]);
            }
        }
    }

    /// <summary>Gathers the vertices, coefficients and data of up to one cell per lane on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> cells, ReadOnlySpan<int> minusCells)
    {
        Count = cells.Length;
        for (var side = 0; side < Plan.Placement.Sides; side++)
        {
            var own = side == 0 ? cells : minusCells;
            for (var lane = 0; lane < Simd.Lanes; lane++)
            {
                Cells[side * Simd.Lanes + lane] = own[Math.Min(lane, own.Length - 1)];
            }

            GatherVertices(side);
            if (Plan.Evaluations.Length > 0)
            {
                GatherCoefficients(side);
            }

            if (BendShare != 0 || Plan.DataInputs.Length > 0)
            {
                LoadByLane(side);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        var plan = Plan;
        foreach (var step in plan.Evaluations)
        {
            step.Run(_slots);
        }

        plan.Kernel.Body(
            ref _slots[KernelPlan.CellStart * Simd.Lanes],
            ref _slots[(long)plan.PointStart * Simd.Lanes],
            plan.Placement.Rule.Count
        );
        foreach (var step in plan.Contractions)
        {
            step.Run(_slots);
        }
    }

    private Span<double> Slot(int slot) => new(_slots + (long)slot * Simd.Lanes, Simd.Lanes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherVertices(int side)
    {
        var (mesh, dimension) = (_inputs.Space.Mesh, Plan.Dimension);
        fixed (double* coordinates = mesh.Coordinates)
        fixed (
            int* vertices = mesh.Cells,
                targets = &Plan.VertexSlots[side * (dimension + 1) * dimension],
                cells = &Cells[side * Simd.Lanes]
        )
        {
            for (var corner = 0; corner <= dimension; corner++)
            {
                // With fewer than three axes, the last is simply copied again.
                var (second, third) = (Math.Min(1, dimension - 1), dimension - 1);
                var x = _slots + targets[corner * dimension] * Simd.Lanes;
                var y = _slots + targets[corner * dimension + second] * Simd.Lanes;
                var z = _slots + targets[corner * dimension + third] * Simd.Lanes;
                for (var lane = 0; lane < Simd.Lanes; lane++)
                {
                    var vertex = coordinates + (long)vertices[(long)cells[lane] * (dimension + 1) + corner] * dimension;
                    x[lane] = vertex[0];
                    y[lane] = vertex[second];
                    z[lane] = vertex[third];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherCoefficients(int side)
    {
        var count = Plan.DofCount;
        fixed (double* coefficients = _inputs.Coefficients)
        fixed (int* cellDofs = _inputs.Space.CellDofs)
        {
            for (var lane = 0; lane < Simd.Lanes; lane++)
            {
                var dofs = cellDofs + (long)Cells[side * Simd.Lanes + lane] * count;
                var target = _slots + (long)(Plan.DofStart + side * count) * Simd.Lanes + lane;
                for (var local = 0; local < count; local++)
                {
                    target[local * Simd.Lanes] = coefficients[dofs[local]];
                }
            }
        }
    }

    private void LoadByLane(int side)
    {
        var (mesh, dimension) = (_inputs.Space.Mesh, Plan.Dimension);
        Span<double> vertices = stackalloc double[(dimension + 1) * dimension];
        for (var lane = 0; lane < Simd.Lanes; lane++)
        {
            var map = mesh.MapOf(Cells[side * Simd.Lanes + lane]);
            if (BendShare != 0)
            {
                map = map.TangentTowardShapes(Plan.Placement.RuleOn(side).Points, BendShare, vertices);
                for (var entry = 0; entry < vertices.Length; entry++)
                {
                    Slot(Plan.VertexSlots[side * vertices.Length + entry])[lane] = vertices[entry];
                }
            }

            foreach (var inputs in Plan.DataInputs)
            {
                if (inputs[0].Jet.Side == side)
                {
                    Sample(inputs, lane, map);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(KernelInput[] inputs, int lane, in CellMap map)
    {
        var (jet, dimension) = (inputs[0].Jet, Plan.Dimension);
        var (rule, (sampler, components)) = (Plan.Placement.RuleOn(jet.Side), _inputs.Data(jet.Field));
        Span<double> values = stackalloc double[9];
        for (var point = 0; point < rule.Count; point++)
        {
            if (lane < Count)
            {
                var reference = rule.Points.AsSpan(point * dimension, dimension);
                var position =
                    Plan.Placement.Facet < 0 || BendShare != 0
                        ? map.ToPhysical(reference)
                        : map.ToPhysicalExactly(reference);
                sampler(map, position, jet.Derivative, values[..components]);
            }

            foreach (var input in inputs)
            {
                var slot = Slot(Plan.SlotOf(input, point));
                slot[lane] = lane < Count ? values[input.Jet.Component] : slot[lane - 1];
            }
        }
    }
}
