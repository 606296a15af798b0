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
    Scheduler scheduler
)
{
    private Mesh Mesh => space.Mesh;

    /// <summary>Adds the terms of this process's cells, each bent by a share of the way onto the true shapes.</summary>
    public void Add(IntegralDefinition integral, Kernel kernel, KernelInputs inputs, Sink sink, double bendShare = 0)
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
            var reference = ReferenceCoordinates(cell, point, bendShare);
            var plan = PlanAt(reference, weight: 1.0 / cells.Length, kernel, sink.Arguments);
            scheduler.RunAlone(plan, new CellSet([cell]), inputs, sink, bendShare);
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
            var plan = PlanAt(origin, weight: 1, kernel, sink.Arguments);
            scheduler.RunAlone(plan, new CellSet([0]), binder.Bind(kernel, u), sink);
            coordinates[axis] = value[0];
        }

        return Point.From(coordinates);
    }

    // The point stays where it is while the cell bends, so within the cell it moves the opposite way.
    private double[] ReferenceCoordinates(int cell, Point point, double bendShare)
    {
        var map = Mesh.MapOf(cell);
        var reference = new double[Mesh.Dimension];
        map.ToReference(point, reference);
        var moved = map.TowardShapes(point, reference, -bendShare);
        map.ToReference(moved, reference);
        return reference;
    }

    // Such a rule does not recur, so the kernel is not asked to keep its plan.
    private KernelPlan PlanAt(double[] reference, double weight, Kernel kernel, Arguments arguments)
    {
        var rule = new QuadratureRule(Mesh.Dimension, reference, [weight]);
        return new KernelPlan(kernel, space.Element.Basis, arguments, new Placement(rule));
    }
}
