using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;

namespace FormCompiler.Compiler.Kernels;

/// <summary>What one kernel computes at a point of the reference cell, before it is scheduled and printed.</summary>
/// <param name="Outputs">The computed numbers. A factor of jets that is zero is left out.</param>
internal sealed record KernelGraph(IReadOnlyList<KernelOutput> Outputs)
{
    /// <summary>The quadrature for the declared elements, and then for each raise of their degrees.</summary>
    public IReadOnlyList<QuadratureDegree> Degrees { get; init; } = [default];

    /// <summary>The outputs that hold on curved cells and at raised degrees too, if those are other ones.</summary>
    public IReadOnlyList<KernelOutput>? GeneralOutputs { get; init; }

    public bool IsZero => Outputs.Count == 0 && GeneralOutputs is null;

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
