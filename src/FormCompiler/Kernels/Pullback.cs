using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Moves an integrand to the reference cell. Afterwards it holds nothing of an element but its Piola map, so one kernel
/// serves the problem's own basis, the enriched one, and the bubbles and cones.
/// </summary>
internal sealed class Pullback(LoweredProblem problem)
{
    private readonly Graph _graph = problem.Graph;
    private readonly AffineMap[] _maps =
    [
        new(problem.Graph, problem.Dimension, 0),
        new(problem.Graph, problem.Dimension, 1),
    ];
    private readonly Dictionary<Jet, List<(Jet Jet, Node Factor)>> _expansions = [];

    public Element[] Elements { get; } =
    [.. problem.Unknowns.Select(unknown => Element.Get(unknown.Family, problem.Dimension, unknown.Degree))];

    public static Jet JetOf(Symbol symbol) => new(symbol.Index, symbol.Component, symbol.Derivative, symbol.Side);

    /// <summary>Rewrites physical expressions in the quantities that a kernel is given.</summary>
    public Node[] Values(IReadOnlyList<Node> roots, MeasureKind measure) => Traversal.Substitute(roots, node => node.Op
            != Op.Symbol
                ? null
                : node.Symbol.Kind switch
                {
                    SymbolKind.Unknown => _graph.Sum(
                        Expand(JetOf(node.Symbol)).Select(term => term.Factor * ReferenceUnknown(term.Jet))
                    ),
                    SymbolKind.Coordinate => _maps[0]
                        .Coordinate(
                            node.Symbol.Component,
                            isOnFacet: measure is MeasureKind.BoundaryFacet or MeasureKind.InteriorFacet
                        ),
                    SymbolKind.Normal => _maps[node.Symbol.Side].Normal(node.Symbol.Component),
                    SymbolKind.CellDiameter => _maps[node.Symbol.Side].Diameter,
                    SymbolKind.CellVolume => ReferenceCell.Volume(problem.Dimension)
                        * _maps[node.Symbol.Side].CellScale,
                    SymbolKind.FacetArea => ReferenceCell.Volume(problem.Dimension - 1) * _maps[0].FacetScale,
                    _ => null,
                });

    /// <summary>Turns the factors of physical jets into those of reference jets, the measure's scale included.</summary>
    public List<KernelOutput> Outputs(IReadOnlyList<KernelOutput> physical, MeasureKind measure)
    {
        var scale = measure switch
        {
            MeasureKind.Cell => _maps[0].CellScale,
            MeasureKind.Point => _graph.One,
            _ => _maps[0].FacetScale,
        };
        var values = Values([.. physical.Select(output => output.Value)], measure);
        var products =
            from i in Enumerable.Range(0, physical.Count)
            where !values[i].IsZero
            from test in Expand(physical[i].Test)
            from trial in Expand(physical[i].Trial)
            group new Product(scale * test.Factor, values[i], trial.Factor) by (
                Test: test.Jet,
                Trial: trial.Jet,
                physical[i].Channel
            );
        var sums = products
            .Select(sum => new KernelOutput(sum.Key.Test, sum.Key.Trial, Sum([.. sum]), sum.Key.Channel))
            .ToList();
        var unified = Fingerprints.Unify([.. sums.Select(output => output.Value)]);
        return
        [
            .. sums.Select((output, i) => output with { Value = unified[i] }).Where(output => !output.Value.IsZero),
        ];
    }

    // With few distinct coefficients, as in a Laplacian, their geometric factors are summed first and leave the quadrature loop.
    // Otherwise the trial side is contracted first, which all test jets share.
    private Node Sum(List<Product> products)
    {
        var byCoefficient = products.GroupBy(product => product.Coefficient).ToList();
        var byTest = products.GroupBy(product => product.Test).ToList();
        return byCoefficient.Count <= byTest.Count
            ? _graph.Sum(
                byCoefficient.Select(group =>
                    group.Key * _graph.Sum(group.Select(product => product.Test * product.Trial))
                )
            )
            : _graph.Sum(
                byTest.Select(group =>
                    group.Key * _graph.Sum(group.Select(product => product.Coefficient * product.Trial))
                )
            );
    }

    private Node ReferenceUnknown(Jet jet) =>
        jet.Derivative.Order > Elements[jet.Field].Basis.Degree
            ? _graph.Zero
            : _graph.Symbol(new(SymbolKind.ReferenceUnknown, jet.Field, jet.Component, jet.Derivative, jet.Side));

    /// <summary>A physical jet as a combination of reference jets: the Piola map, then ∂/∂xᵢ = Σ (∂Xⱼ/∂xᵢ) ∂/∂Xⱼ for each derivative.</summary>
    private List<(Jet Jet, Node Factor)> Expand(Jet jet)
    {
        if (_expansions.TryGetValue(jet, out var known))
        {
            return known;
        }

        var terms = jet == Jet.None ? [(jet, _graph.One)] : Piola(jet with { Derivative = default });
        for (var axis = 0; axis < problem.Dimension; axis++)
        {
            for (var order = 0; order < jet.Derivative[axis]; order++)
            {
                terms = Elements[jet.Field].Family == ElementFamily.Real ? [] : Differentiated(terms, axis);
            }
        }

        return _expansions[jet] = terms;
    }

    private List<(Jet Jet, Node Factor)> Differentiated(List<(Jet Jet, Node Factor)> terms, int axis) =>
        [
            .. from term in terms
            from j in Enumerable.Range(0, problem.Dimension)
            group term.Factor * _maps[term.Jet.Side].Inverse(j, axis) by term.Jet with
            {
                Derivative = term.Jet.Derivative.Raised(j),
            } into sum
            select (sum.Key, _graph.Sum(sum)),
        ];

    private List<(Jet Jet, Node Factor)> Piola(Jet jet)
    {
        var (mapping, map, i) = (Elements[jet.Field].Mapping, _maps[jet.Side], jet.Component % problem.Dimension);
        return mapping == Mapping.Identity
            ? [(jet, _graph.One)]
            :
            [
                .. Enumerable
                    .Range(0, problem.Dimension)
                    .Select(j =>
                        (
                            jet with
                            {
                                Component = jet.Component - i + j,
                            },
                            mapping == Mapping.Covariant
                                ? map.Inverse(j, i)
                                : map.Jacobian(i, j) * (_graph.One / map.Determinant)
                        )
                    ),
            ];
    }

    private sealed record Product(Node Test, Node Coefficient, Node Trial);
}
