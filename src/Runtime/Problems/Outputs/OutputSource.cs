using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Problems;

/// <summary>Some components of an output of one solution. Their derivatives are differences within the cell.</summary>
internal sealed class OutputSource(
    FieldComponents output,
    ProblemSetup setup,
    FunctionSpace space,
    double[] coefficients
) : CellwiseSource
{
    private readonly PointKernel _kernel = new(setup, space.Mesh, output.Values, (space, coefficients));
    private readonly bool _hasData = output.Values is { } kernel && setup.HasData(kernel);

    public override Mesh Mesh => space.Mesh;

    protected override int ComponentCount => output.Count;

    protected override bool[]? Cells { get; } = space.CellsWithAll(output.Field.Unknowns);

    public override void Evaluate(in CellMap map, Point point, MultiIndex derivative, Span<double> values)
    {
        if (derivative.Order > 0)
        {
            Differentiate(map, point, derivative, values);
            return;
        }

        var reference = new double[Mesh.Dimension];
        map.ToReference(point, reference);
        _kernel.Evaluate(map, _hasData ? CellPoints.JustInside(reference, Mesh.Dimension) : reference, values);
    }
}
