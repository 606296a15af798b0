using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Estimates what an integral gains when cells are bent the rest of the way onto their true shapes. With f(s) the
/// integral over cells that are bent by the share s of that way, it is f(1) − f(0). Where the way is long, that is
/// taken from difference quotients at small shares, so that no coarse cell folds over.
/// </summary>
internal sealed class CurvatureCorrection(
    FunctionSpace space,
    DomainCache domains,
    QuadratureChoice quadrature,
    Scheduler scheduler,
    DiracIntegrator dirac
)
{
    // A second difference divides round-off by the square of its step, so it takes the longer one.
    private const double ShortStep = 1.0 / 1024;
    private const double LongStep = 1.0 / 16;

    // A gap below this share of its cell's thickness folds nothing, and closing all of it adds the least round-off.
    private const double SmallGap = 1e-4;

    private static readonly StencilPoint[] Whole = [new(Share: 1, Weight: 1), new(Share: 0, Weight: -1)];

    // f′(0), by a central difference.
    private static readonly StencilPoint[] FirstOrder =
    [
        new(Share: ShortStep, Weight: 1 / (2 * ShortStep)),
        new(Share: -ShortStep, Weight: -1 / (2 * ShortStep)),
    ];

    // f′(0) + f″(0) / 2, for facets. Their measure changes only at second order, yet by as much as the volumes do.
    private static readonly StencilPoint[] SecondOrder =
    [
        new(Share: LongStep, Weight: 1 / (2 * LongStep * LongStep) + 1 / (2 * LongStep)),
        new(Share: -LongStep, Weight: 1 / (2 * LongStep * LongStep) - 1 / (2 * LongStep)),
        new(Share: 0, Weight: -1 / (LongStep * LongStep)),
    ];

    /// <summary>Adds the gain of this process's cells.</summary>
    public void Add(IntegralDefinition integral, Kernel kernel, KernelInputs inputs, Sink sink)
    {
        var gap = space.Mesh.ShapeGap;
        var quotient = integral.Kind is IntegralKind.Cell or IntegralKind.Point ? FirstOrder : SecondOrder;
        var callersWeight = sink.Weight;
        foreach (var (share, weight) in gap.RelativeSize < SmallGap ? Whole : quotient)
        {
            sink.Weight = callersWeight * weight;
            var bent = inputs with { Geometry = gap.ClosedBy(share) };
            if (integral.Kind == IntegralKind.Point)
            {
                dirac.Add(integral, kernel, bent, sink);
            }
            else
            {
                AddBent(integral, kernel, bent, sink);
            }
        }

        sink.Weight = callersWeight;
    }

    private void AddBent(IntegralDefinition integral, Kernel kernel, KernelInputs inputs, Sink sink)
    {
        var order = inputs.Geometry.MapOrder;
        var degree = quadrature.DegreeOf(integral, kernel, sink.Arguments, Accuracy.Natural, order);
        var rule = Quadrature.Simplex(quadrature.DimensionOf(integral), degree);
        var domain = domains.Of(integral);
        var touching = domain.OwnedTouching(space.Mesh.ShapeGap.IsOnShape).Where(set => set.Count > 0);
        CellSet[] sets = [.. touching.Select(set => set with { MapOrder = order })];
        var plans = Array.ConvertAll(sets, set => quadrature.Plan(integral, kernel, sink.Arguments, set, rule));
        scheduler.RunInThreads(domain, sets, plans, inputs, sink);
    }

    /// <summary>The term Weight · f(Share) of a difference quotient.</summary>
    private sealed record StencilPoint(double Share, double Weight);
}
