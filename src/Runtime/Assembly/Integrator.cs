using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Problems;
using FormCompiler.Processes;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>How carefully to integrate what is not a polynomial.</summary>
internal enum Accuracy
{
    /// <summary>The rule that defines the discrete problem, raised to suit the arguments.</summary>
    Standard,

    /// <summary>The integrand's own degree, where the measure asks for less.</summary>
    Natural,

    /// <summary>A higher degree, with large cells subdivided: the stand-in for the exact integral.</summary>
    Fine,
}

/// <summary>Runs the kernels of a problem over this rank's cells, in threads, and hands their element tensors to a sink.</summary>
internal sealed class Integrator(ProblemSetup setup, FunctionSpace space, Workers workers, Communicator communicator)
{
    // The geometric error is taken from difference quotients in the share of the bend, so that no coarse cell folds over. A facet's
    // measure changes only at second order, yet by as much as the volumes do, so facets take f′ + f″/2 where the others take f′.
    private static readonly (double Share, double Weight)[] FirstOrder = [(1.0 / 1024, 512), (-1.0 / 1024, -512)],
        SecondOrder = [(1.0 / 16, 128 + 8), (-1.0 / 16, 128 - 8), (0, -256)];

    private readonly Batch?[] _batches = new Batch?[workers.Count];
    private readonly Dictionary<IntegralDefinition, (CellSet[] All, CellSet[] Owned)> _domains = [];
    private readonly Dictionary<CellSet[], List<Chunk>[]> _rounds = [];
    private readonly (Sampler, int)?[] _samplers = new (Sampler, int)?[setup.Data.Length];

    public Integrator(ProblemSetup setup, FunctionSpace space, Workers workers)
        : this(setup, space, workers, Communicator.One) { }

    public ProblemSetup Setup => setup;

    public FunctionSpace Space => space;

    public Workers Workers => workers;

    public Communicator Communicator => communicator;

    /// <summary>Null if all cells are this rank's.</summary>
    public bool[]? OwnedCells { get; } = communicator.OwnedCells(space.Mesh);

    private Mesh Mesh => space.Mesh;

    /// <summary>This rank's part of what an integral covers.</summary>
    public CellSet[] DomainOf(IntegralDefinition integral) => Covered(integral).Owned;

    /// <summary>Adds one kernel of an integral at the coefficients u, over its whole domain or the part that touches some cells.</summary>
    public void Add(
        IntegralDefinition integral,
        Kernel? kernel,
        double[] u,
        Sink sink,
        Accuracy accuracy = Accuracy.Standard,
        bool[]? cells = null
    )
    {
        if (kernel is not null)
        {
            communicator.Accumulate(sink.Targets, () => AddOwned(integral, kernel, u, sink, accuracy, cells));
        }
    }

    /// <summary>Adds what the integral gains when the cells on curved regions are bent onto their true shapes.</summary>
    public void AddCurvature(IntegralDefinition integral, Kernel? kernel, double[] u, Sink sink)
    {
        if (kernel is not null && Mesh.IsCurved)
        {
            communicator.Accumulate(sink.Targets, () => AddOwnedCurvature(integral, kernel, u, sink));
        }
    }

    /// <summary>The rule on a cell or facet that is not subdivided.</summary>
    public QuadratureRule RuleOf(IntegralDefinition integral, Kernel kernel, Arguments arguments, Accuracy accuracy) =>
        integral.Kind == IntegralKind.Point
            ? Quadrature.Simplex(Mesh.Dimension, 0)
            : Quadrature.Simplex(DimensionOf(integral), DegreeOf(kernel, arguments, accuracy));

    /// <summary>Whether a kernel reads the position, or a field that is not constant.</summary>
    public bool HasData(Kernel kernel) =>
        Array.Exists(kernel.Inputs, input =>
            input.Kind == InputKind.ReferencePoint
            || (input.Kind == InputKind.Data && setup.Data[input.Jet.Field]?.Source.IsConstant != true)
        );

    public KernelInputs Inputs(Kernel kernel, double[] u)
    {
        foreach (var input in kernel.Inputs)
        {
            var index = input.Jet.Field;
            if (input.Kind == InputKind.Parameter && double.IsNaN(setup.Parameters[index]))
            {
                throw new SolveException(
                    $"The parameter {setup.Definition.Parameters[index].Name} of {setup.Definition.Name} is not finite: it is NaN. Give it a value."
                );
            }

            if (input.Kind == InputKind.Data && _samplers[index] is null)
            {
                var name = setup.Definition.Data[index];
                var data = setup.Data[index]
                    ?? throw new InvalidOperationException(
                        $"The field {name} of {setup.Definition.Name} is null. Give it a function or a solution before solving."
                    );
                _samplers[index] = (
                    data.Source.On(Mesh, $"The field {name}"),
                    CellBasis.ComponentCount(Mesh.Dimension, data.Rank)
                );
            }
        }

        return new KernelInputs(space, u, setup.Parameters, index => _samplers[index]!.Value);
    }

    private (CellSet[] All, CellSet[] Owned) Covered(IntegralDefinition integral)
    {
        if (!_domains.TryGetValue(integral, out var domain))
        {
            var twin = _domains.Keys.FirstOrDefault(known =>
                known.Kind == integral.Kind && known.Regions.SequenceEqual(integral.Regions)
            );
            _domains[integral] = domain = twin is null ? WithOwned(Domain.Of(Mesh, integral)) : _domains[twin];
        }

        return domain;
    }

    private (CellSet[] All, CellSet[] Owned) WithOwned(CellSet[] all) =>
        (all, OwnedCells is null ? all : Array.ConvertAll(all, group => group.Within(OwnedCells)));

    private void AddOwned(
        IntegralDefinition integral,
        Kernel kernel,
        double[] u,
        Sink sink,
        Accuracy accuracy,
        bool[]? cells
    )
    {
        var (inputs, arguments) = (Inputs(kernel, u), sink.Arguments with { IsUnrolled = kernel == integral.Unrolled });
        if (integral.Kind == IntegralKind.Point)
        {
            AddPoint(integral, kernel, inputs, sink, bendShare: 0);
            return;
        }

        var whole = DomainOf(integral);
        var groups = cells is null ? whole : Array.ConvertAll(whole, group => group.Touching(cells));
        var (dimension, degree) = (DimensionOf(integral), DegreeOf(kernel, arguments, accuracy));
        var rules = Array.ConvertAll(groups, _ => Quadrature.Simplex(dimension, degree));
        if (accuracy == Accuracy.Fine && !integral.IsExact)
        {
            var hasData = HasData(kernel);
            var sampling = new Sampling(
                dimension,
                degree,
                hasData
                    ? Covered(integral)
                        .All.SelectMany(group => group.Cells.Select((_, item) => group.Measure(Mesh, item)))
                    : []
            );
            (groups, rules) = hasData
                ? Subdivide(groups, sampling, integral.IsRough)
                : (groups, Array.ConvertAll(groups, _ => sampling.RuleFor(0, integral.IsRough)));
        }

        var rounds =
            groups == whole && _rounds.TryGetValue(whole, out var known)
                ? known
                : Colouring.Rounds(Mesh, groups, space.Element.HasReal);
        if (groups == whole)
        {
            _rounds[whole] = rounds;
        }

        // A kernel takes as constant what its own elements make so. With unknowns of a higher degree, each point is a rule of its own.
        var placements = groups
            .Select((group, i) => group.Place(Mesh.Dimension, rules[i]))
            .Select(placement => Raise(space.Element.Basis) > 0 ? SinglePoints.Of(placement) : [placement]);
        var plans = placements
            .Select(parts => Array.ConvertAll(parts, part => kernel.PlanFor(space.Element.Basis, arguments, part)))
            .ToArray();
        foreach (var round in rounds)
        {
            workers.For(round.Count, (piece, worker) =>
            {
                foreach (var plan in plans[round[piece].Set])
                {
                    Run(plan, inputs, groups[round[piece].Set], round[piece].Start, round[piece].End, sink, worker);
                }
            });
        }
    }

    private void AddOwnedCurvature(IntegralDefinition integral, Kernel kernel, double[] u, Sink sink)
    {
        var (inputs, weight, isCurved) = (Inputs(kernel, u), sink.Weight, new bool[Mesh.CellCount]);
        foreach (var curved in Mesh.CurvedCells)
        {
            isCurved[curved.Cell] = true;
        }

        foreach (
            var (share, factor) in integral.Kind is IntegralKind.Cell or IntegralKind.Point ? FirstOrder : SecondOrder
        )
        {
            sink.Weight = weight * factor;
            if (integral.Kind == IntegralKind.Point)
            {
                AddPoint(integral, kernel, inputs, sink, share);
                continue;
            }

            // A bent cell is affine only near a point, so each point is a rule of its own.
            var rule = Quadrature.Simplex(
                DimensionOf(integral),
                DegreeOf(kernel, sink.Arguments, Accuracy.Natural) + 2
            );
            foreach (
                var group in Array
                    .ConvertAll(DomainOf(integral), group => group.Touching(isCurved))
                    .Where(group => group.Cells.Length > 0)
            )
            {
                foreach (var single in SinglePoints.Of(group.Place(Mesh.Dimension, rule)))
                {
                    Run(
                        kernel.PlanFor(space.Element.Basis, sink.Arguments, single),
                        inputs,
                        group,
                        0,
                        group.Cells.Length,
                        sink,
                        worker: 0,
                        share
                    );
                }
            }
        }

        sink.Weight = weight;
    }

    private int DimensionOf(IntegralDefinition integral) =>
        integral.Kind == IntegralKind.Cell ? Mesh.Dimension : Mesh.Dimension - 1;

    private int DegreeOf(Kernel kernel, Arguments arguments, Accuracy accuracy) =>
        (accuracy == Accuracy.Standard ? kernel.Degree : Math.Max(kernel.Degree, kernel.NaturalDegree))
        + Raise(arguments.Test)
        + Raise(arguments.Trial)
        + Raise(space.Element.Basis);

    private int Raise(CellBasis? basis) =>
        basis?.Bases.Select((functions, field) => functions.Degree - setup.Element.Basis.Bases[field].Degree).Max()
        ?? 0;

    private (CellSet[] Groups, QuadratureRule[] Rules) Subdivide(CellSet[] groups, Sampling sampling, bool isRough)
    {
        var parts = groups
            .SelectMany(group =>
                Enumerable
                    .Range(0, group.Cells.Length)
                    .GroupBy(item => sampling.RuleFor(group.Measure(Mesh, item), isRough))
                    .Select(items => (CellSet: group.Subset([.. items]), Rule: items.Key))
            )
            .ToArray();
        return (Array.ConvertAll(parts, part => part.CellSet), Array.ConvertAll(parts, part => part.Rule));
    }

    // A point on a facet or at a vertex is shared equally by the cells that meet there.
    private void AddPoint(IntegralDefinition integral, Kernel kernel, KernelInputs inputs, Sink sink, double bendShare)
    {
        var coordinates = new double[3];
        for (var axis = 0; axis < Mesh.Dimension; axis++)
        {
            var (location, value) = (integral.Location!.Channel(axis), new double[1]);
            var origin = new Placement(new QuadratureRule(Mesh.Dimension, new double[Mesh.Dimension], [1]));
            Run(
                new KernelPlan(location, space.Element.Basis, new Arguments(), origin),
                Inputs(location, inputs.Coefficients),
                new CellSet([0]),
                0,
                1,
                new CellSink(value),
                worker: 0
            );
            coordinates[axis] = value[0];
        }

        var point = new Point(coordinates[0], coordinates[1], coordinates[2]);
        var cells = Mesh.CellsAt(point);
        if (cells.Length == 0)
        {
            throw new ArgumentException(
                $"The point {point} of a Dirac measure in {setup.Definition.Name} is outside the mesh. Move it inside, or onto the boundary."
            );
        }

        foreach (var cell in cells.Where(cell => OwnedCells?[cell] != false))
        {
            // The point stays where it is while the cell bends.
            var (map, reference) = (Mesh.MapOf(cell), new double[Mesh.Dimension]);
            map.ToReference(point, reference);
            map.ToReference(map.TowardShapes(point, reference, -bendShare), reference);
            var placement = new Placement(new QuadratureRule(Mesh.Dimension, reference, [1.0 / cells.Length]));
            Run(
                new KernelPlan(kernel, space.Element.Basis, sink.Arguments, placement),
                inputs,
                new CellSet([cell]),
                0,
                1,
                sink,
                worker: 0,
                bendShare
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(
        KernelPlan plan,
        KernelInputs inputs,
        CellSet group,
        int start,
        int end,
        Sink sink,
        int worker,
        double bendShare = 0
    )
    {
        var batch = _batches[worker] ??= new Batch();
        batch.Bind(plan, inputs);
        batch.BendShare = bendShare;
        for (; start < end; start += Simd.Lanes)
        {
            var count = Math.Min(Simd.Lanes, end - start);
            batch.Load(
                group.Cells.AsSpan(start, count),
                group.MinusCells is null ? default : group.MinusCells.AsSpan(start, count)
            );
            batch.Run();
            sink.Add(batch);
        }
    }
}
