using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>The jets of basis functions at a placement's points, each tabulated once while a plan is made.</summary>
internal sealed class BasisTables(Placement placement)
{
    private readonly Dictionary<(CellBasis Basis, Jet Jet), double[]> _tables = [];

    /// <summary>The jet of each function in its copy of the element: [point, function].</summary>
    public double[] Of(CellBasis basis, Jet jet)
    {
        if (!_tables.TryGetValue((basis, jet), out var table))
        {
            table = basis.Tabulate(jet, placement.OnSide(jet.Side).Rule);
            _tables[(basis, jet)] = table;
        }

        return table;
    }
}
