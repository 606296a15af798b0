using static FormCompiler.Notation;

namespace FormCompiler.Reliability;

/// <summary>
/// A problem on the unit box whose solution is made of up to three products of sines. Its form states that solution,
/// and the compiler derives the source.
/// </summary>
internal abstract class Waves
{
    private const int Axes = 3;
    private const double Offset = 0.5;

    private readonly int _dimension;

    protected Waves(Random random, int dimension)
    {
        _dimension = dimension;
        Frequencies = [.. Enumerable.Range(0, Axes * Axes).Select(_ => random.Between(1, dimension == 3 ? 3 : 6))];
        Phases = [.. Enumerable.Range(0, Axes * Axes).Select(_ => random.Between(0, 6))];
        WeightFactors = Product.Smooth(random, dimension);
        Weight = new(WeightFactors.At);
        Probe = random.InsideUnitBox();
        ProbeAt = (Probe.X, Probe.Y);
        FirstMesh = FirstMeshes.UnitBox(random, dimension);
    }

    public double[] Frequencies { get; }

    public double[] Phases { get; }

    public ScalarField Weight { get; }

    public (double X, double Y) ProbeAt { get; }

    protected Point Probe { get; }

    protected Product WeightFactors { get; }

    protected Mesh FirstMesh { get; }

    protected Vector WaveVector => Dimension == 2 ? Vec(Wave(0), Wave(1)) : Vec(Wave(0), Wave(1), Wave(2));

    /// <summary>One of the products, in a form.</summary>
    protected Scalar Wave(int index)
    {
        Scalar product = 1;
        for (var axis = 0; axis < Dimension; axis++)
        {
            product *= Offset + Sin(Frequencies[Axes * index + axis] * Position[axis] + Phases[Axes * index + axis]);
        }

        return product;
    }

    /// <summary>The same product, outside a form.</summary>
    protected Product Factors(int index) =>
        Product.Of(_dimension, axis =>
            Profile.Wave(Frequencies[Axes * index + axis], Phases[Axes * index + axis], Offset)
        );

    protected VectorField WaveField()
    {
        Product[] products = [Factors(0), Factors(1), Factors(2)];
        return Transport.Vectors(_dimension, point => new Point(
            products[0].At(point),
            products[1].At(point),
            products[2].At(point)
        ));
    }

    protected Case ToCase(Goal goal, double exact) => new((IProblem)this, FirstMesh, goal, exact);
}
