using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;

namespace FormCompiler.Compiler.Kernels;

/// <summary>Every kernel of a problem, as graphs on the reference cell.</summary>
internal sealed record DerivedProblem(
    LoweredProblem Source,
    DerivedForm Residual,
    IReadOnlyList<DerivedForm> Goals,
    bool IsLinear,
    bool IsSymmetric
);

internal sealed record DerivedForm(string Name, IReadOnlyList<DerivedIntegral> Integrals);

/// <summary>The terms of a form that share a measure.</summary>
/// <param name="Measure">Theirs.</param>
/// <param name="IsExact">The integrand is a polynomial that the quadrature integrates exactly.</param>
/// <param name="IsRough">The integrand may have a jump or a kink inside a cell.</param>
/// <param name="Value">The coefficient of each test jet of a residual, or the integrand of a goal.</param>
/// <param name="Derivative">Its derivative with respect to the unknowns' jets: the Jacobian, or the dual problem's right side.</param>
/// <param name="Unrolled">The Jacobian's whole element matrix, where that is a short sum of reference tensors.</param>
/// <param name="Sensitivity">The value's derivative with respect to each parameter, one per channel.</param>
/// <param name="Location">The coordinates of a Dirac measure, one per channel.</param>
/// <param name="Probe">The operations that can leave the finite numbers, one per channel.</param>
/// <param name="ProbeTexts">The source text of each of those.</param>
internal sealed record DerivedIntegral(
    Measure Measure,
    bool IsExact,
    bool IsRough,
    KernelGraph Value,
    KernelGraph Derivative,
    KernelGraph? Unrolled,
    KernelGraph Sensitivity,
    KernelGraph? Location,
    KernelGraph? Probe,
    IReadOnlyList<string> ProbeTexts
);

/// <param name="Outputs">None of them is zero, unless the kernel is an unrolled matrix.</param>
/// <param name="Degree">Of the quadrature for the problem's own elements.</param>
/// <param name="NaturalDegree">The degree that the integrand asks for, whatever the measure says.</param>
internal sealed record KernelGraph(IReadOnlyList<KernelOutput> Outputs, int Degree = 0, int NaturalDegree = 0);

/// <summary>The factor that multiplies a test jet and a trial jet in an integrand.</summary>
internal sealed record KernelOutput(Jet Test, Jet Trial, Node Value, int Channel = 0);
