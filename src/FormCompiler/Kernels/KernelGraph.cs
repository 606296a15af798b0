using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;

namespace FormCompiler.Compiler.Kernels;

/// <summary>What one kernel computes at a point of the reference cell, before it is scheduled and printed.</summary>
/// <param name="Outputs">The computed numbers. A factor of jets that is zero is left out.</param>
/// <param name="Degree">The degree of the quadrature for the problem's own elements.</param>
/// <param name="NaturalDegree">The degree that the integrand asks for, whatever the measure says.</param>
internal sealed record KernelGraph(IReadOnlyList<KernelOutput> Outputs, int Degree = 0, int NaturalDegree = 0)
{
    /// <summary>The outputs are all entries of an element matrix, row by row.</summary>
    public bool IsElementMatrix { get; init; }

    /// <summary>A kernel that computes plain values, each in a channel of its own.</summary>
    public static KernelGraph OfChannels(IEnumerable<Node> values) =>
        new([.. values.Select((value, channel) => new KernelOutput(Jet.None, Jet.None, value, channel))]);
}

/// <summary>
/// The factor that multiplies a test jet and a trial jet in an integrand. A kernel that serves several integrands at
/// once, such as one for each parameter, tells them apart by the channel.
/// </summary>
internal sealed record KernelOutput(Jet Test, Jet Trial, Node Value, int Channel = 0)
{
    /// <summary>The same outputs, with values that are algebraically equal made into one node.</summary>
    public static List<KernelOutput> Unify(List<KernelOutput> outputs)
    {
        var values = Fingerprints.Unify(outputs.ConvertAll(output => output.Value));
        return [.. outputs.Select((output, i) => output with { Value = values[i] })];
    }
}
