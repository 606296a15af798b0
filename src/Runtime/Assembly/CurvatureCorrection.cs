using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Estimates what an integral gains when the cells on curved regions are bent onto their true shapes. With f(s) the
/// integral over cells that are bent by the share s of the way, that is f(1) − f(0). It is taken from difference
/// quotients at small shares, so that no coarse cell folds over.
/// </summary>
internal sealed class CurvatureCorrection(
    FunctionSpace space,
    DomainCache domains,
    QuadratureChoice quadrature,
    Scheduler scheduler,
    DiracIntegrator dirac
)
{
    // The bend is not affine, so it raises the degree of the integrand.
    private const int ExtraDegree = 2;

    // A second difference divides round-off by the square of its step, so it takes the longer one.
    private const double ShortStep = 1.0 / 1024;
    private const double LongStep = 1.0 / 16;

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
        var stencil = integral.Kind is IntegralKind.Cell or IntegralKind.Point ? FirstOrder : SecondOrder;
        var isCurved = MarkCurvedCells();
        var callersWeight = sink.Weight;
        foreach (var (share, weight) in stencil)
        {
            sink.Weight = callersWeight * weight;
            if (integral.Kind == IntegralKind.Point)
            {
                dirac.Add(integral, kernel, inputs, sink, share);
            }
            else
            {
                AddBent(integral, kernel, inputs, sink, isCurved, share);
            }
        }

        sink.Weight = callersWeight;
    }

    private bool[] MarkCurvedCells()
    {
        var isCurved = new bool[space.Mesh.CellCount];
        foreach (var curved in space.Mesh.CurvedCells)
        {
            isCurved[curved.Cell] = true;
        }

        return isCurved;
    }

    // A kernel takes its cell to be affine, which a bent cell is only near a point. So each point is a rule of its own.
    private void AddBent(
        IntegralDefinition integral,
        Kernel kernel,
        KernelInputs inputs,
        Sink sink,
        bool[] isCurved,
        double share
    )
    {
        var degree = quadrature.DegreeOf(kernel, sink.Arguments, Accuracy.Natural) + ExtraDegree;
        var rule = Quadrature.Simplex(quadrature.DimensionOf(integral), degree);
        foreach (var set in domains.Of(integral).OwnedTouching(isCurved).Where(set => set.Count > 0))
        {
            var placement = set.Place(space.Mesh.Dimension, rule);
            foreach (var plan in kernel.PlansByPoint(space.Element.Basis, sink.Arguments, placement))
            {
                scheduler.RunAlone(plan, set, inputs, sink, share);
            }
        }
    }

    /// <summary>The term Weight · f(Share) of a difference quotient.</summary>
    private sealed record StencilPoint(double Share, double Weight);
}
