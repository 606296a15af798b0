using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Integrates against a Dirac measure: finds its point, and runs the kernel there. A point on a facet or at a vertex is
/// shared equally by the cells that meet there.
/// </summary>
internal sealed class DiracIntegrator(
    string problemName,
    FunctionSpace space,
    bool[]? ownedCells,
    InputBinder binder,
    QuadratureChoice quadrature,
    Scheduler scheduler
)
{
    private Mesh Mesh => space.Mesh;

    /// <summary>Adds the terms of this process's cells. The point stays where it is in any geometry.</summary>
    public void Add(IntegralDefinition integral, Kernel kernel, KernelInputs inputs, Sink sink)
    {
        var point = Locate(integral, inputs.Coefficients);
        var cells = Mesh.CellsAt(point);
        if (cells.Length == 0)
        {
            throw new ArgumentException(
                $"The point {point} of a Dirac measure in {problemName} is outside the mesh. "
                    + "Move it inside, or onto the boundary."
            );
        }

        foreach (var cell in cells.Where(cell => ownedCells is null || ownedCells[cell]))
        {
            var reference = new double[Mesh.Dimension];
            inputs.Geometry.MapOf(cell).ToReference(point, reference);
            var set = new CellSet([cell]) { MapOrder = inputs.Geometry.IsCurved(cell) ? inputs.Geometry.MapOrder : 1 };
            var plan = PlanAt(reference, weight: 1.0 / cells.Length, set, kernel, sink.Arguments);
            scheduler.RunAlone(plan, set, inputs, sink);
        }
    }

    // The coordinates may depend on parameters, so a kernel computes them. It gives the same anywhere in any cell.
    private Point Locate(IntegralDefinition integral, double[] u)
    {
        var coordinates = new double[Mesh.Dimension];
        var origin = new double[Mesh.Dimension];
        for (var axis = 0; axis < Mesh.Dimension; axis++)
        {
            var kernel = integral.Location!.Channel(axis);
            var value = new double[1];
            var sink = new CellSink(value);
            var set = new CellSet([0]);
            scheduler.RunAlone(
                PlanAt(origin, weight: 1, set, kernel, sink.Arguments),
                set,
                binder.Bind(kernel, u),
                sink
            );
            coordinates[axis] = value[0];
        }

        return Point.From(coordinates);
    }

    // Such a rule does not recur, so the kernel is not asked to keep its plan.
    private KernelPlan PlanAt(double[] reference, double weight, CellSet set, Kernel kernel, Arguments arguments)
    {
        var rule = new QuadratureRule(Mesh.Dimension, reference, [weight]);
        return new KernelPlan(
            quadrature.VariantFor(set, kernel),
            space.Element.Basis,
            arguments,
            set.Place(Mesh.Dimension, rule)
        );
    }
}
