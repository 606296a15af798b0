using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>A form, with one integrand per measure. A measure is the form whose integrand is 1.</summary>
internal sealed class Integrals(IReadOnlyList<(Measure Measure, Quantity Integrand)> terms) : Value
{
    private const int MaxDegree = 30;

    public static Integrals Empty { get; } = new([]);

    public IReadOnlyList<(Measure Measure, Quantity Integrand)> Terms { get; } = terms;

    public static Integrals Over(MeasureKind kind, Graph graph, params Node[] point) =>
        new([(new Measure(kind, EquatableArray<RegionKey>.Empty, null, new EquatableArray<Node>(point)), graph.One)]);

    public static Integrals Dirac(Quantity[] coordinates, int dimension)
    {
        if (coordinates.Length != dimension)
        {
            throw new FormException(
                Rule.WrongDimension,
                $"A point of this problem has {dimension} coordinates, but Dirac is given {coordinates.Length}. Give one per axis."
            );
        }

        var point = Algebra.Vec(coordinates);
        return point.IsUniform
            ? Over(MeasureKind.Point, point.Graph, point.Entries)
            : throw new FormException(
                Rule.InvalidMeasure,
                $"Dirac takes one fixed point. Write its coordinates with constants and parameters only."
            );
    }

    public static Integrals Choose(Quantity condition, Integrals a, Integrals b, int site)
    {
        var (first, second) = (
            a.Terms.ToLookup(term => term.Measure, term => term.Integrand),
            b.Terms.ToLookup(term => term.Measure, term => term.Integrand)
        );
        Quantity OrZero(IEnumerable<Quantity> integrand) => integrand.SingleOrDefault() ?? condition.Graph.Zero;
        var measures = a.Terms.Concat(b.Terms).Select(term => term.Measure).Distinct();
        return new([
            .. measures.Select(measure =>
                (measure, Logic.Choose(condition, OrZero(first[measure]), OrZero(second[measure]), site))
            ),
        ]);
    }

    public Integrals Add(Integrals other, int site) => Merged(Terms, other.Terms, site);

    public Integrals Negated() => InPlace(node => -node);

    public Integrals Guarded(Node guard) => InPlace(node => guard * node);

    /// <summary>Multiplies or divides every integrand.</summary>
    public Integrals Scaled(Op op, Quantity factor, int site) =>
        new([
            .. Terms.Select(term =>
                (
                    term.Measure,
                    term.Integrand.Map(node => node.Graph.Apply(op, node, factor.Node))
                        .At(site, [term.Integrand, factor])
                )
            ),
        ]);

    public Integrals On(IEnumerable<Value> regions, int site)
    {
        var keys = new EquatableArray<RegionKey>(
            regions.Select(KeyOf).Distinct().OrderBy(key => key.Name, StringComparer.Ordinal).ThenBy(key => key.Tag)
        );
        return Changed(site, measure => measure switch
            {
                { Kind: MeasureKind.Point } => throw new FormException(
                    Rule.InvalidMeasure,
                    $"A Dirac measure has no regions. Remove the brackets."
                ),
                { Regions.Count: > 0 } => throw new FormException(
                    Rule.InvalidMeasure,
                    $"This measure already has its regions. Name them all in one pair of brackets, as in ds[\"left\", \"right\"]."
                ),
                _ when keys.Count == 0 || keys.Any(key => key.Name == "") => throw new FormException(
                    Rule.InvalidMeasure,
                    $"The brackets name no region. Name one, or remove them to integrate everywhere."
                ),
                _ => measure with { Regions = keys },
            });
    }

    public Integrals WithDegree(int degree, int site) => Changed(site, measure => measure switch
            {
                { Kind: MeasureKind.Point } => throw new FormException(
                    Rule.InvalidMeasure,
                    $"A Dirac measure needs no quadrature. Remove Degree."
                ),
                _ when degree is < 0 or > MaxDegree => throw new FormException(
                    Rule.InvalidMeasure,
                    $"There is no quadrature of degree {degree}. Choose one from 0 to {MaxDegree}."
                ),
                _ => measure with { Degree = degree },
            });

    private static RegionKey KeyOf(Value region) =>
        region is Quantity tag ? new(null, tag.Integer("A region's tag")) : new(region.As<TextValue>().Text, 0);

    private static Integrals Merged(
        IEnumerable<(Measure, Quantity)> distinct,
        IEnumerable<(Measure, Quantity)> more,
        int site
    )
    {
        List<(Measure Measure, Quantity Integrand)> sum = [.. distinct];
        foreach (var (measure, integrand) in more)
        {
            var index = sum.FindIndex(term => term.Measure == measure);
            if (index < 0)
            {
                sum.Add((measure, integrand));
            }
            else
            {
                sum[index] = (
                    measure,
                    Algebra
                        .Add(sum[index].Integrand, integrand)
                        .At(site, [sum[index].Integrand, integrand], isSum: true)
                );
            }
        }

        return new(sum);
    }

    // Each term keeps its position in the source.
    private Integrals InPlace(Func<Node, Node> map) =>
        new([
            .. Terms.Select(term =>
                (term.Measure, term.Integrand.Map(map).At(term.Integrand.Site, [term.Integrand], isSum: true))
            ),
        ]);

    private Integrals Changed(int site, Func<Measure, Measure> change) =>
        Merged([], Terms.Select(term => (change(term.Measure), term.Integrand)), site);
}
