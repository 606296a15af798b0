using System.Collections.Concurrent;
using System.ComponentModel;
using FormCompiler.Algebra;
using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. Runs on a batch of cells: each slot holds one number per SIMD lane.</summary>
/// <param name="cellSlots">The slots that a cell has once.</param>
/// <param name="pointSlots">The slots that it has at each quadrature point: [point, slot].</param>
/// <param name="pointCount">The number of quadrature points.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void KernelBody(ref double cellSlots, ref double pointSlots, int pointCount);

/// <summary>
/// For generated code only. The contract between the compiler and the runtime: the runtime fills the input slots, the body
/// computes the factor of each pair of test and trial jets, and the runtime contracts those with the basis that it needs.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Kernel
{
    private const int JetWidth = 6;

    private ConcurrentDictionary<PlanKey, KernelPlan> _plans = [];

    /// <summary>For generated code only.</summary>
    public Kernel(
        KernelBody wide,
        KernelBody native,
        int degree,
        int naturalDegree,
        int cellSlots,
        int pointSlots,
        int cellOperations,
        int pointOperations,
        ReadOnlySpan<int> inputs,
        ReadOnlySpan<int> outputs
    )
    {
        (Body, Degree, NaturalDegree) = (Simd.IsWide ? wide : native, degree, naturalDegree);
        (CellSlots, PointSlots, CellOperations, PointOperations) = (
            cellSlots,
            pointSlots,
            cellOperations,
            pointOperations
        );
        (Inputs, Outputs) = (
            new KernelInput[inputs.Length / (3 + JetWidth)],
            new KernelOutput[outputs.Length / (3 + 2 * JetWidth)]
        );
        for (var i = 0; i < Inputs.Length; i++, inputs = inputs[(3 + JetWidth)..])
        {
            Inputs[i] = new KernelInput(inputs[0] == 1, inputs[1], (InputKind)inputs[2], ReadJet(inputs[3..]));
        }

        for (var i = 0; i < Outputs.Length; i++, outputs = outputs[(3 + 2 * JetWidth)..])
        {
            Outputs[i] = new KernelOutput(
                outputs[0] == 1,
                outputs[1],
                outputs[2],
                ReadJet(outputs[3..]),
                ReadJet(outputs[(3 + JetWidth)..])
            );
        }
    }

    internal KernelBody Body { get; }

    /// <summary>Of the quadrature, with the problem's own elements.</summary>
    internal int Degree { get; private set; }

    /// <summary>The degree that the integrand asks for, whatever the measure says.</summary>
    internal int NaturalDegree { get; private set; }

    internal int CellSlots { get; }

    internal int PointSlots { get; }

    internal int CellOperations { get; }

    internal int PointOperations { get; }

    internal KernelInput[] Inputs { get; }

    internal KernelOutput[] Outputs { get; private set; }

    /// <summary>The plan for a rule that recurs. It is made once, and lives as long as the kernel.</summary>
    internal KernelPlan PlanFor(CellBasis unknowns, Arguments arguments, Placement placement) =>
        _plans.GetOrAdd(new PlanKey(unknowns, arguments, placement), key => new KernelPlan(
            this,
            key.Unknowns,
            key.Arguments,
            key.Placement
        ));

    /// <summary>The same body, read as the adjoint.</summary>
    internal Kernel Transposed() =>
        With(Array.ConvertAll(Outputs, output => output with { Test = output.Trial, Trial = output.Test }));

    /// <summary>The same body, read in one channel alone.</summary>
    internal Kernel Channel(int channel) => Where(output => output.Channel == channel);

    /// <summary>The same body, with only some of its outputs read.</summary>
    internal Kernel Where(Predicate<KernelOutput> isRead) => With(Array.FindAll(Outputs, isRead));

    /// <summary>For each unknown, this Jacobian with only the terms that pair its highest derivatives.</summary>
    internal Kernel[] PrincipalParts()
    {
        var parts = new List<Kernel>();
        var diagonal = Outputs.Where(output => output.Test == output.Trial).Select(output => output.Test);
        foreach (var jets in diagonal.GroupBy(jet => jet.Field))
        {
            var order = jets.Max(jet => jet.Derivative.Order);
            bool IsPrincipal(Jet jet) => jet.Field == jets.Key && jet.Derivative.Order == order;
            parts.Add(Where(output => IsPrincipal(output.Test) && IsPrincipal(output.Trial)));
        }

        return [.. parts];
    }

    /// <summary>The same body, run at another kernel's quadrature points.</summary>
    internal Kernel WithDegreesOf(Kernel other)
    {
        var view = With(Outputs);
        (view.Degree, view.NaturalDegree) = (other.Degree, other.NaturalDegree);
        return view;
    }

    private static Jet ReadJet(ReadOnlySpan<int> row) => new(row[0], row[1], new(row[2], row[3], row[4]), row[5]);

    private Kernel With(KernelOutput[] outputs)
    {
        var view = (Kernel)MemberwiseClone();
        view.Outputs = outputs;
        view._plans = [];
        return view;
    }

    private sealed record PlanKey(CellBasis Unknowns, Arguments Arguments, Placement Placement);
}

/// <summary>The jet's field is the index of a parameter, a vertex, an unknown or a data field, and its component may be an axis.</summary>
internal sealed record KernelInput(bool PerPoint, int Slot, InputKind Kind, Jet Jet);

internal sealed record KernelOutput(bool PerPoint, int Slot, int Channel, Jet Test, Jet Trial);
