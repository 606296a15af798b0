using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Kernels;

/// <summary>
/// Plans the element tensor A[i, j] = Σ_q w_q Σ_ab v_i,a(q) g_ab(q) u_j,b(q), in blocks that each pair two copies of an
/// element. Factors g_ab that are constant on the cell meet a precomputed reference tensor, and the others go by
/// quadrature. A block that repeats another, or its transpose, is not computed again.
/// </summary>
internal sealed class ContractionPlanner(KernelPlan plan, Arguments arguments, BasisTables tables)
{
    private readonly double[] _weights = plan.Placement.Rule.Weights;
    private readonly List<PlanStep> _steps = [];
    private readonly Dictionary<string, BlockLayout> _blocksBySignature = [];

    // The slots of the pointwise products, which each block uses in its turn.
    private int _scratchStart;
    private int _scratchSize;

    private int PointCount => _weights.Length;

    private bool IsMatrix => arguments.Trial is not null;

    /// <summary>The steps, and the slot in which they leave each entry of the element tensor, row by row.</summary>
    public (PlanStep[] Steps, int[] Entries) Plan()
    {
        var rows = FunctionCount(arguments.Test);
        var columns = FunctionCount(arguments.Trial);
        if (arguments.IsUnrolled)
        {
            var firstEntry = plan.SlotOf(plan.Kernel.Outputs[0]);
            return ([], [.. Enumerable.Range(firstEntry, rows * columns)]);
        }

        var entries = new int[rows * columns];
        Array.Fill(entries, KernelPlan.Zero);
        var terms = plan.Kernel.Outputs.Select(TermOf).Where(term => !term.Row.IsZero && !term.Column.IsZero);
        foreach (var block in terms.GroupBy(term => term.Row.Start * columns + term.Column.Start))
        {
            var layout = FindOrPlanBlock([.. block]);
            for (var i = 0; i < layout.Rows; i++)
            {
                for (var j = 0; j < layout.Columns; j++)
                {
                    entries[block.Key + i * columns + j] = layout.SlotOf(i, j);
                }
            }
        }

        return ([.. _steps], entries);
    }

    // Blocks with the same signature have the same entries.
    private static string Signature(List<Term> terms) =>
        string.Join(";", terms.Select(term => term.Name).Order(StringComparer.Ordinal));

    private static int CountVaryingRowJets(List<Term> terms) =>
        terms.Where(term => term.Varies).DistinctBy(term => term.Row.Name).Count();

    private int FunctionCount(CellBasis? basis) => basis is null ? 1 : plan.Placement.Sides * basis.Count;

    private Term TermOf(KernelOutput output) =>
        new(
            output,
            plan.IsPerPoint(output),
            Tabulate(arguments.Test, output.Test),
            Tabulate(arguments.Trial, output.Trial)
        );

    private JetTable Tabulate(CellBasis? basis, Jet jet)
    {
        // An argument that the form does not have is the single function 1.
        if (basis is null)
        {
            return new JetTable("1", Start: 0, Count: 1, [.. Enumerable.Repeat(1.0, PointCount)]);
        }

        var functions = basis.Bases[jet.Field];
        var firstFieldAlike = Array.IndexOf(basis.Bases, functions);
        var component = jet.Component % functions.ValueSize;
        var order = jet.Derivative;
        var name = $"{firstFieldAlike},{functions.Count},{component},{order.X},{order.Y},{order.Z},{jet.Side}";
        return new JetTable(name, basis.Start(jet), functions.Count, tables.Of(basis, jet));
    }

    private BlockLayout FindOrPlanBlock(List<Term> terms)
    {
        var signature = Signature(terms);
        if (_blocksBySignature.TryGetValue(signature, out var known))
        {
            return known;
        }

        var transposed = terms.ConvertAll(term => term with { Row = term.Column, Column = term.Row });
        if (_blocksBySignature.TryGetValue(Signature(transposed), out known))
        {
            return known.Transposed;
        }

        // The last product costs in proportion to the number of row jets, so the side that has fewer takes that place.
        var isCheaperTransposed = IsMatrix && CountVaryingRowJets(transposed) < CountVaryingRowJets(terms);
        var layout = isCheaperTransposed ? PlanBlock(transposed).Transposed : PlanBlock(terms);
        _blocksBySignature[signature] = layout;
        return layout;
    }

    private BlockLayout PlanBlock(List<Term> terms)
    {
        var rows = terms[0].Row.Count;
        var columns = terms[0].Column.Count;
        var stride = TableProduct.Padded(columns);
        var layout = new BlockLayout(plan.Reserve(rows * stride), rows, columns, RowStride: stride, ColumnStride: 1);

        var varying = terms.FindAll(term => term.Varies);
        if (varying.Count > 0)
        {
            PlanQuadrature(varying, layout);
        }

        var constant = terms.FindAll(term => !term.Varies);
        if (constant.Count > 0)
        {
            PlanReferenceTensors(constant, layout, varying.Count > 0 ? WriteMode.Add : WriteMode.Replace);
        }

        return layout;
    }

    // A[i, j] = Σ_ab g_ab T_ab[i, j], with the reference tensors T_ab[i, j] = Σ_q w_q v_i,a(q) u_j,b(q).
    private void PlanReferenceTensors(List<Term> terms, BlockLayout layout, WriteMode mode)
    {
        var tensors = new List<double[]>();
        var factors = new List<int>();
        foreach (var sameFactor in terms.GroupBy(term => plan.SlotOf(term.Output)))
        {
            tensors.Add(SumOfReferenceTensors([.. sameFactor]));
            factors.Add(sameFactor.Key);
        }

        _steps.Add(new TableProduct(tensors, [.. factors], layout.Slots(), columns: 1, mode, plan.Spare));
    }

    private double[] SumOfReferenceTensors(Term[] terms)
    {
        var sum = ReferenceTensor(terms[0]);
        foreach (var term in terms.AsSpan(1))
        {
            var tensor = ReferenceTensor(term);
            for (var entry = 0; entry < sum.Length; entry++)
            {
                sum[entry] += tensor[entry];
            }
        }

        return sum;
    }

    private double[] ReferenceTensor(Term term) =>
        CellBasis.ReferenceTensor(term.Row.Values, term.Column.Values, _weights);

    // A[i, j] = Σ_a Σ_q w_q v_i,a(q) p_a(q, j). For a matrix, p_a(q, j) = Σ_b g_ab(q) u_j,b(q) is computed first.
    // For a vector or a number, p_a is the kernel's output itself.
    private void PlanQuadrature(List<Term> terms, BlockLayout layout)
    {
        var rowJets = terms.GroupBy(term => term.Row.Name).ToList();
        var stride = layout.RowStride;
        if (IsMatrix)
        {
            EnsureScratch(rowJets.Count * PointCount * stride);
        }

        var table = new List<double[]>();
        var sources = new List<int>();
        foreach (var sameRowJet in rowJets)
        {
            var products = _scratchStart + sources.Count * stride;
            if (IsMatrix)
            {
                PlanPointwiseProducts(sameRowJet, products, stride);
            }

            var term = sameRowJet.First();
            for (var point = 0; point < PointCount; point++)
            {
                table.Add(WeightedValues(term.Row, point));
                sources.Add(IsMatrix ? products + point * stride : plan.SlotOf(term.Output, point));
            }
        }

        int[] rowStarts = [.. Enumerable.Range(0, layout.Rows).Select(row => layout.SlotOf(row, 0))];
        _steps.Add(new TableProduct(table, [.. sources], rowStarts, columns: stride, WriteMode.Replace, plan.Spare));
    }

    private void PlanPointwiseProducts(IEnumerable<Term> terms, int target, int stride)
    {
        var mode = WriteMode.Replace;
        foreach (var few in terms.Chunk(PointwiseProduct.MostTerms))
        {
            var factors = Array.ConvertAll(few, term => plan.SlotOf(term.Output));
            var values = Array.ConvertAll(few, term => term.Column.Values);
            _steps.Add(new PointwiseProduct(factors, values, PointCount, plan.PointStride, target, stride, mode));
            mode = WriteMode.Add;
        }
    }

    private double[] WeightedValues(JetTable jet, int point)
    {
        var weighted = new double[jet.Count];
        DenseMatrix.AddScaled(weighted, 0, _weights[point], jet.Values, point * jet.Count, jet.Count);
        return weighted;
    }

    private void EnsureScratch(int size)
    {
        if (size > _scratchSize)
        {
            _scratchStart = plan.Reserve(size);
            _scratchSize = size;
        }
    }

    /// <summary>One product v_a g_ab u_b.</summary>
    private sealed record Term(KernelOutput Output, bool Varies, JetTable Row, JetTable Column)
    {
        public string Name => $"{Row.Name} {Column.Name} {Output.PerPoint} {Output.Slot}";
    }

    /// <summary>One jet of one copy of an element.</summary>
    /// <param name="Name">Tables with the same name have the same values.</param>
    /// <param name="Start">The copy's first row, or column, in the element tensor.</param>
    /// <param name="Count">The number of the copy's functions.</param>
    /// <param name="Values">The jet as [point, function].</param>
    private sealed record JetTable(string Name, int Start, int Count, double[] Values)
    {
        public bool IsZero => Array.TrueForAll(Values, value => value == 0);
    }

    /// <summary>The slots that hold the entries of one block.</summary>
    private sealed record BlockLayout(int Start, int Rows, int Columns, int RowStride, int ColumnStride)
    {
        public BlockLayout Transposed => new(Start, Columns, Rows, ColumnStride, RowStride);

        public int SlotOf(int row, int column) => Start + row * RowStride + column * ColumnStride;

        /// <summary>The slots of all entries, row by row.</summary>
        public int[] Slots()
        {
            var slots = new int[Rows * Columns];
            for (var row = 0; row < Rows; row++)
            {
                for (var column = 0; column < Columns; column++)
                {
                    slots[row * Columns + column] = SlotOf(row, column);
                }
            }

            return slots;
        }
    }
}
