using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Writes out an element matrix whose factors g are constant on a cell, A[i, j] = Σ R[i, j] g, with the reference
/// tensors R as literals. Their zeros and repeated entries then cost nothing, which the runtime's loops over tables
/// cannot offer.
/// </summary>
internal sealed class Unrolling(LoweredProblem problem, Element[] elements, DegreeEstimator degrees)
{
    // Beyond these the time to compile outweighs the gain, and the runtime's loops take over.
    private const int MostEntries = 30 * 30;
    private const int MostOperations = 2500;

    // Terms are counted before any node is built. They may be more, since equal ones, as in a symmetric matrix, merge.
    private const int MostTerms = 2 * MostOperations;

    // An entry of a reference tensor that is this small beside the largest is round-off of a zero.
    private const double RelativeNoise = 1e-14;

    // Numbers that agree to about twelve digits become one literal, so that the graph shares their products.
    private const double LiteralResolution = 1e12;

    private readonly CellBasis _basis = BasisOf(problem, elements);

    /// <summary>The matrix of a kernel; or null if it has none, its factors vary, or the code would be long.</summary>
    public KernelGraph? ElementMatrix(KernelGraph kernel)
    {
        var isBilinear = kernel.Outputs.Any(output => output.Trial != Jet.None);
        if (!isBilinear || _basis.Count * _basis.Count > MostEntries)
        {
            return null;
        }

        var factorNodes = Traversal.PostOrder(kernel.Outputs.Select(output => output.Value));
        if (factorNodes.Exists(node => node.Op == Op.Symbol && degrees.Varies(node.Symbol)))
        {
            return null;
        }

        var weights = WeightsOfFactors(kernel);
        if (weights.Sum(entry => entry.Count) > MostTerms)
        {
            return null;
        }

        var entries = Entries(weights);
        if (Traversal.PostOrder(entries).Count - factorNodes.Count > MostOperations)
        {
            return null;
        }

        var outputs = entries.ConvertAll(entry => new KernelOutput(Jet.None, Jet.None, entry));
        return new KernelGraph(outputs) { Degrees = [kernel.Degrees[0]], IsElementMatrix = true };
    }

    private static CellBasis BasisOf(LoweredProblem problem, Element[] elements)
    {
        var bases = Array.ConvertAll(elements, element => element.Basis);
        var components = problem.Unknowns.Select(unknown => CellBasis.ComponentCount(problem.Dimension, unknown.Rank));
        return new CellBasis(bases, copies: [.. components.Zip(bases, (count, basis) => count / basis.ValueSize)]);
    }

    // For each entry of the matrix, row by row, the weight R[i, j] of each factor g that contributes to it.
    private Dictionary<Node, double>[] WeightsOfFactors(KernelGraph kernel)
    {
        var entries = new Dictionary<Node, double>[_basis.Count * _basis.Count];
        for (var entry = 0; entry < entries.Length; entry++)
        {
            entries[entry] = [];
        }

        var rule = Quadrature.Simplex(problem.Dimension, kernel.Degrees[0].Chosen);
        foreach (var output in kernel.Outputs)
        {
            var tensor = rule.InnerProducts(_basis.Tabulate(output.Test, rule), _basis.Tabulate(output.Trial, rule));
            var noise = RelativeNoise * tensor.Max(Math.Abs);
            var rows = _basis.Bases[output.Test.Field].Count;
            var columns = _basis.Bases[output.Trial.Field].Count;
            var corner = _basis.Start(output.Test) * _basis.Count + _basis.Start(output.Trial);
            for (var i = 0; i < rows; i++)
            {
                for (var j = 0; j < columns; j++)
                {
                    AddWeight(entries[corner + i * _basis.Count + j], output.Value, tensor[i * columns + j], noise);
                }
            }
        }

        return entries;
    }

    private static void AddWeight(Dictionary<Node, double> entry, Node factor, double weight, double noise)
    {
        var sum = weight + (entry.TryGetValue(factor, out var earlier) ? earlier : 0);
        if (Math.Abs(sum) > noise)
        {
            entry[factor] = sum;
        }
        else
        {
            entry.Remove(factor);
        }
    }

    private List<Node> Entries(Dictionary<Node, double>[] weights)
    {
        var literals = new Dictionary<double, double>();
        var entries = new List<Node>();
        foreach (var entry in weights)
        {
            var sum = problem.Graph.Zero;
            foreach (var factor in entry.Keys.OrderBy(factor => factor.Id))
            {
                sum += SharedLiteral(entry[factor], literals) * factor;
            }

            entries.Add(sum);
        }

        return entries;
    }

    // The magnitudes met so far are kept by their rounded logarithms.
    private static double SharedLiteral(double value, Dictionary<double, double> literals)
    {
        var key = Math.Round(Math.Log(Math.Abs(value)) * LiteralResolution);
        if (!literals.TryGetValue(key, out var magnitude))
        {
            magnitude = Math.Abs(value);
            literals[key] = magnitude;
        }

        return Math.Sign(value) * magnitude;
    }
}
