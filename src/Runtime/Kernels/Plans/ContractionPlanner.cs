using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>
/// Plans A[i, j] = Σ_q w_q Σ_ab vᵢ,ₐ(q) g_ab(q) uⱼ,_b(q), one pair of element copies at a time. Factors that are constant on the cell meet a
/// precomputed reference tensor, the others go by quadrature. A block that repeats another, or its transpose, is not computed again.
/// </summary>
internal sealed class ContractionPlanner(KernelPlan plan, Arguments arguments)
{
    private readonly double[] _weights = plan.Placement.Rule.Weights;
    private readonly List<Step> _steps = [];
    private readonly Dictionary<string, Layout> _blocks = [];
    private int _scratch,
        _scratchSize;

    private int Points => _weights.Length;

    public (Step[] Steps, int[] Entries) Plan()
    {
        var (rows, columns) = (Size(arguments.Test), Size(arguments.Trial));
        if (arguments.IsUnrolled)
        {
            return ([], [.. Enumerable.Range(plan.SlotOf(plan.Kernel.Outputs[0]), rows * columns)]);
        }

        var entries = new int[rows * columns];
        Array.Fill(entries, KernelPlan.Zero);
        var terms = plan
            .Kernel.Outputs.Select(output => new Term(
                output,
                Factor.Of(plan, arguments.Test, output.Test),
                Factor.Of(plan, arguments.Trial, output.Trial)
            ))
            .Where(term => !term.Row.IsZero && !term.Column.IsZero);
        foreach (var block in terms.GroupBy(term => term.Row.Start * columns + term.Column.Start))
        {
            var (layout, first) = (Block([.. block]), block.First());
            for (var i = 0; i < first.Row.Count; i++)
            {
                for (var j = 0; j < first.Column.Count; j++)
                {
                    entries[block.Key + i * columns + j] = layout.SlotOf(i, j);
                }
            }
        }

        return ([.. _steps], entries);
    }

    private static string Signature(List<Term> terms) =>
        string.Join(
            ";",
            terms
                .Select(term => $"{term.Row.Name} {term.Column.Name} {term.Output.PerPoint} {term.Output.Slot}")
                .Order(StringComparer.Ordinal)
        );

    private static int DistinctRows(List<Term> terms) =>
        terms.Where(term => term.Output.PerPoint).DistinctBy(term => term.Row.Name).Count();

    private int Size(CellBasis? basis) => basis is null ? 1 : plan.Placement.Sides * basis.Count;

    private Layout Block(List<Term> terms)
    {
        var transposed = terms.ConvertAll(term => new Term(term.Output, term.Column, term.Row));
        if (_blocks.TryGetValue(Signature(terms), out var known))
        {
            return known;
        }

        if (_blocks.TryGetValue(Signature(transposed), out known))
        {
            return known.Transposed;
        }

        // The last product costs in proportion to the number of row jets, so the side that has fewer takes that place.
        return _blocks[Signature(terms)] =
            arguments.Trial is not null && DistinctRows(transposed) < DistinctRows(terms)
                ? Compute(transposed).Transposed
                : Compute(terms);
    }

    private Layout Compute(List<Term> terms)
    {
        var (rows, columns) = (terms[0].Row.Count, terms[0].Column.Count);
        var stride = TableProduct.Padded(columns);
        var layout = new Layout(plan.Reserve(rows * stride), stride, 1);
        var (constant, varying) = (
            terms.FindAll(term => !term.Output.PerPoint),
            terms.FindAll(term => term.Output.PerPoint)
        );
        if (varying.Count > 0)
        {
            AddQuadrature(varying, layout);
        }

        if (constant.Count > 0)
        {
            var groups = constant.GroupBy(term => plan.SlotOf(term.Output)).ToList();
            var tensors = groups.ConvertAll(group =>
                group
                    .Select(term => CellBasis.ReferenceTensor(term.Row.Table, term.Column.Table, _weights))
                    .Aggregate((sum, tensor) => [.. sum.Zip(tensor, (a, b) => a + b)])
            );
            int[] targets =
            [
                .. Enumerable.Range(0, rows * columns).Select(entry => layout.SlotOf(entry / columns, entry % columns)),
            ];
            _steps.Add(
                new TableProduct(
                    tensors,
                    [.. groups.Select(group => group.Key)],
                    targets,
                    columns: 1,
                    accumulates: varying.Count > 0,
                    plan.Spare
                )
            );
        }

        return layout;
    }

    private void AddQuadrature(List<Term> terms, Layout layout)
    {
        var (rows, stride, groups) = (
            terms[0].Row.Count,
            layout.RowStride,
            terms.GroupBy(term => term.Row.Name).ToList()
        );
        if (arguments.Trial is not null && groups.Count * Points * stride > _scratchSize)
        {
            _scratch = plan.Reserve(_scratchSize = groups.Count * Points * stride);
        }

        var (table, sources) = (new List<double[]>(), new List<int>());
        foreach (var group in groups)
        {
            var (first, start) = (group.First(), _scratch + sources.Count * stride);
            foreach (var (index, few) in arguments.Trial is null ? [] : group.Chunk(PointwiseProduct.MostTerms).Index())
            {
                _steps.Add(
                    new PointwiseProduct(
                        Array.ConvertAll(few, term => (plan.SlotOf(term.Output), term.Column.Table)),
                        Points,
                        plan.Kernel.PointSlots,
                        start,
                        stride,
                        index > 0
                    )
                );
            }

            for (var point = 0; point < Points; point++)
            {
                table.Add(new double[rows]);
                Elements.DenseMatrix.AddScaled(table[^1], 0, _weights[point], first.Row.Table, point * rows, rows);
                sources.Add(arguments.Trial is null ? plan.SlotOf(first.Output, point) : start + point * stride);
            }
        }

        _steps.Add(
            new TableProduct(
                table,
                [.. sources],
                [.. Enumerable.Range(0, rows).Select(i => layout.SlotOf(i, 0))],
                stride,
                accumulates: false,
                plan.Spare
            )
        );
    }

    private sealed record Term(KernelOutput Output, Factor Row, Factor Column);

    /// <summary>One jet of one copy of an element. Factors with the same name have the same table.</summary>
    private sealed record Factor(string Name, int Start, int Count, double[] Table)
    {
        public bool IsZero => Array.TrueForAll(Table, entry => entry == 0);

        public static Factor Of(KernelPlan plan, CellBasis? basis, Jet jet)
        {
            if (basis is null)
            {
                return new Factor("1", 0, 1, [.. Enumerable.Repeat(1.0, plan.Placement.Rule.Count)]);
            }

            var (functions, order) = (basis.Bases[jet.Field], jet.Derivative);
            var name =
                $"{Array.IndexOf(basis.Bases, functions)},{functions.Count},{jet.Component % functions.ValueSize},{order.X},{order.Y},{order.Z},{jet.Side}";
            return new Factor(name, basis.Start(jet), functions.Count, plan.Table(basis, jet));
        }
    }

    private sealed record Layout(int Start, int RowStride, int ColumnStride)
    {
        public Layout Transposed => new(Start, ColumnStride, RowStride);

        public int SlotOf(int row, int column) => Start + row * RowStride + column * ColumnStride;
    }
}
