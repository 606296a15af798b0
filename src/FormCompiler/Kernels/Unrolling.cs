using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Writes out an element matrix whose coefficients are constant on a cell, A[i, j] = Σ R[i, j] g, with the reference tensors R
/// as literals. Their zeros and repeated entries then cost nothing, which the runtime's loops over tables cannot offer.
/// </summary>
internal static class Unrolling
{
    // Beyond these the time to compile outweighs the gain, and the runtime's loops take over.
    private const int MostEntries = 30 * 30;
    private const int MostProducts = 2500;

    /// <summary>One output per entry, row by row; or null if the coefficients vary or the code would be too long.</summary>
    public static KernelGraph? ElementMatrix(
        LoweredProblem problem,
        Element[] elements,
        KernelGraph jacobian,
        DegreeEstimator degrees
    )
    {
        var basis = new CellBasis(
            [.. elements.Select(element => element.Basis)],
            [
                .. elements.Select(
                    (element, field) =>
                        CellBasis.ComponentCount(problem.Dimension, problem.Unknowns[field].Rank)
                        / element.Basis.ValueSize
                ),
            ]
        );
        if (
            jacobian.Outputs.Count == 0
            || basis.Count * basis.Count > MostEntries
            || Traversal
                .PostOrder(jacobian.Outputs.Select(output => output.Value))
                .Exists(node => node.Op == Op.Symbol && degrees.Varies(node.Symbol))
        )
        {
            return null;
        }

        var entries = Contributions(basis, jacobian, Quadrature.Simplex(problem.Dimension, jacobian.Degree));
        if (entries.Sum(entry => entry.Count) > 2 * MostProducts)
        {
            return null;
        }

        var literals = new Dictionary<double, double>();
        var sums = entries
            .Select(entry =>
                problem.Graph.Sum(
                    entry.OrderBy(term => term.Key.Id).Select(term => Shared(term.Value, literals) * term.Key)
                )
            )
            .ToList();
        var before = Traversal.PostOrder(jacobian.Outputs.Select(output => output.Value)).Count;
        return Traversal.PostOrder(sums).Count - before > MostProducts
            ? null
            : jacobian with
            {
                Outputs = sums.ConvertAll(sum => new KernelOutput(Jet.None, Jet.None, sum)),
            };
    }

    private static Dictionary<Node, double>[] Contributions(CellBasis basis, KernelGraph jacobian, QuadratureRule rule)
    {
        var entries = Enumerable
            .Range(0, basis.Count * basis.Count)
            .Select(_ => new Dictionary<Node, double>())
            .ToArray();
        foreach (var output in jacobian.Outputs)
        {
            var tensor = CellBasis.ReferenceTensor(
                basis.Tabulate(output.Test, rule),
                basis.Tabulate(output.Trial, rule),
                rule.Weights
            );
            var (columns, noise) = (basis.Bases[output.Trial.Field].Count, 1e-14 * tensor.Max(Math.Abs));
            for (var k = 0; k < tensor.Length; k++)
            {
                var entry = entries[
                    (basis.Start(output.Test) + k / columns) * basis.Count + basis.Start(output.Trial) + k % columns
                ];
                var sum = tensor[k] + (entry.TryGetValue(output.Value, out var earlier) ? earlier : 0);
                entry.Remove(output.Value);
                if (Math.Abs(sum) > noise)
                {
                    entry[output.Value] = sum;
                }
            }
        }

        return entries;
    }

    // Numbers that differ by round-off alone become one literal, so that the graph shares their products.
    private static double Shared(double value, Dictionary<double, double> literals)
    {
        var key = Math.Round(Math.Log(Math.Abs(value)) * 1e12);
        return Math.Sign(value)
            * (literals.TryGetValue(key, out var literal) ? literal : literals[key] = Math.Abs(value));
    }
}
