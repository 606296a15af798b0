using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>
/// Plans the evaluation of curved maps at the points. A map is the straight one plus a displacement θ in Bernstein
/// form. The kernel is given the vertices of its tangent at each point, and any higher derivatives that it reads.
/// </summary>
internal sealed class MapPlanner(KernelPlan plan)
{
    private readonly Bernstein _basis = Bernstein.Get(plan.Dimension, plan.Placement.MapOrder);

    private int Corners => plan.Dimension + 1;

    private int PointCount => plan.Placement.Rule.Count;

    public PlanStep[] Plan()
    {
        var inputs = plan.Kernel.Inputs.Where(input => input.Kind is InputKind.Vertex or InputKind.MapDerivative);
        var coordinates = inputs.GroupBy(input => input.Jet.Side * plan.Dimension + input.Jet.Component);
        return [.. coordinates.Select(coordinate => PlanCoordinate([.. coordinate]))];
    }

    /// <summary>One product for all inputs that belong to one coordinate on one side.</summary>
    private TableProduct PlanCoordinate(KernelInput[] inputs)
    {
        var side = inputs[0].Jet.Side;
        var axis = inputs[0].Jet.Component;
        var points = plan.Placement.OnSide(side).Rule.Points;

        // The vertices come last, so that the small displacements are summed before they meet a large position.
        var firstControl = plan.ControlStart + (side * plan.Dimension + axis) * _basis.Count;
        var vertices = Enumerable
            .Range(side * Corners, Corners)
            .Select(vertex => plan.VertexSlots[vertex * plan.Dimension + axis]);
        int[] sources = [.. Enumerable.Range(firstControl, _basis.Count), .. vertices];

        var targets = new int[inputs.Length * PointCount];
        var table = Array.ConvertAll(sources, _ => new double[targets.Length]);
        foreach (var (index, input) in inputs.Index())
        {
            var isVertex = input.Kind == InputKind.Vertex;
            var weights = isVertex
                ? TangentAtVertex(points, input.Jet.Field)
                : _basis.Tabulate(points, input.Jet.Derivative);
            Transpose(weights, table, index * PointCount);
            for (var point = 0; point < PointCount; point++)
            {
                targets[index * PointCount + point] = plan.SlotOf(input, point);
            }

            if (isVertex)
            {
                table[_basis.Count + input.Jet.Field].AsSpan(index * PointCount, PointCount).Fill(1);
            }
        }

        return new TableProduct(table, sources, targets, columns: 1, WriteMode.Replace, plan.Spare);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(double[] weights, double[][] table, int firstRow)
    {
        for (var control = 0; control < _basis.Count; control++)
        {
            for (var point = 0; point < PointCount; point++)
            {
                table[control][firstRow + point] = weights[point * _basis.Count + control];
            }
        }
    }

    // At a vertex, the tangent of θ is (1 − n) θ + n P, where P is what de Casteljau's last step but one leaves there.
    // On a facet that formula reads only the facet's own control points, so a flat facet stays exactly flat.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] TangentAtVertex(double[] points, int vertex)
    {
        var lower = _basis.Lower;
        var weights = _basis.Tabulate(points, default);
        var lowerValues = lower.Tabulate(points, default);
        for (var entry = 0; entry < weights.Length; entry++)
        {
            weights[entry] *= 1 - _basis.Order;
        }

        for (var point = 0; point < PointCount; point++)
        {
            for (var polynomial = 0; polynomial < lower.Count; polynomial++)
            {
                weights[point * _basis.Count + lower.Raised(polynomial, vertex)] +=
                    _basis.Order * lowerValues[point * lower.Count + polynomial];
            }
        }

        return weights;
    }
}
