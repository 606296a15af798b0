using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>Values over space, from a C# function, from regions or from a solution. Data, conditions and initial guesses are all read through this.</summary>
internal abstract class FieldSource
{
    /// <summary>Known to be the same everywhere, so that a few samples tell all.</summary>
    public bool IsConstant { get; set; }

    /// <summary>Known to be zero everywhere.</summary>
    public bool IsZero { get; set; }

    /// <summary>Readies the source for the cells of a mesh.</summary>
    /// <param name="mesh">Where it will be read.</param>
    /// <param name="name">What the user calls it, for messages.</param>
    public abstract Sampler On(Mesh mesh, string name);

    /// <summary>The components at a point that comes without a mesh, in the first part of the room given.</summary>
    public virtual Span<double> At(Point point, Span<double> room) =>
        throw new InvalidOperationException(
            "A field given by region has values only on a mesh. Use it in a form, or give it as a function of the point."
        );
}

/// <summary>Writes the components of a field, or of one of its derivatives, at a point of a cell. Threads may call it at once.</summary>
internal delegate void Sampler(in CellMap map, Point point, MultiIndex derivative, Span<double> values);

/// <summary>
/// A C# function of the point. Its derivatives are differences of fourth order that stay inside the cell, because the function
/// may jump at a facet, or be undefined beyond the boundary.
/// </summary>
internal sealed class FunctionSource(FunctionSource.Writer function) : FieldSource
{
    public delegate void Writer(Point point, int dimension, string name, Span<double> values);

    public static FunctionSource Of(Func<Point, double> function) =>
        new((point, _, _, values) => values[0] = function(point));

    public static FunctionSource Of(Func<Point, VectorValue> function) =>
        new((point, _, name, values) => function(point).CopyTo(values, name));

    public static FunctionSource Of(Func<Point, TensorValue> function) =>
        new((point, dimension, name, values) => function(point).CopyTo(values, dimension, name));

    public override Sampler On(Mesh mesh, string name) =>
        (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            Evaluate(map, point, derivative, share: derivative.Order == 1 ? 0.004 : 0.03, mesh.Dimension, name, values);
            foreach (var value in values)
            {
                if (!double.IsFinite(value))
                {
                    throw new SolveException(
                        FormattableString.Invariant(
                            $"{name} is not finite: {(derivative.Order == 0 ? "it" : "its derivative")} is {value} at {point}. Make its function finite over the whole mesh, boundary included."
                        )
                    );
                }
            }
        };

    // Half the distance from the centroid to the nearest facet, along an axis.
    private static double Reach(in CellMap map, int dimension, int axis)
    {
        var steepest = 0.0;
        for (var vertex = 0; vertex <= dimension; vertex++)
        {
            steepest = Math.Max(steepest, Math.Abs(map.CentralJacobian.Gradient(vertex)[axis]));
        }

        return 0.5 / ((dimension + 1) * steepest);
    }

    // With s toward the centroid and h along the axis, g(k) = f(p + k s + k h) − f(p + k s − k h) has g(0) = 0 and g′(0) = 2 h·∇f.
    private void Evaluate(
        in CellMap map,
        Point point,
        MultiIndex derivative,
        double share,
        int dimension,
        string name,
        Span<double> values
    )
    {
        if (derivative.Order == 0)
        {
            function(point, dimension, name, values);
            return;
        }

        // Both are rounded to what the coordinates can hold, which matters far from the origin.
        var axis =
            derivative.X > 0 ? 0
            : derivative.Y > 0 ? 1
            : 2;
        var inward = point + share * (map.Centroid - point) - point;
        var along =
            point
            + share * Reach(map, dimension, axis) * new Point(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0)
            - point;
        Span<double> above = stackalloc double[values.Length],
            below = stackalloc double[values.Length];
        values.Clear();
        foreach (var (k, weight) in (ReadOnlySpan<(int, int)>)[(1, 48), (2, -36), (3, 16), (4, -3)])
        {
            Evaluate(map, point + k * (inward + along), derivative.Raised(axis, -1), share, dimension, name, above);
            Evaluate(map, point + k * (inward - along), derivative.Raised(axis, -1), share, dimension, name, below);
            for (var component = 0; component < values.Length; component++)
            {
                values[component] += weight * (above[component] - below[component]) / (24 * along[axis]);
            }
        }
    }
}

/// <summary>One source for each cell region. Where regions overlap, the later one holds.</summary>
internal sealed class RegionSource((Region Region, FieldSource Source)[] pieces) : FieldSource
{
    public override Sampler On(Mesh mesh, string name)
    {
        var samplers = new Sampler?[mesh.CellCount];
        foreach (var (region, source) in pieces)
        {
            var sampler = source.On(mesh, name);
            Array.ForEach(mesh.CellsIn(region), cell => samplers[cell] = sampler);
        }

        return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            var sampler = samplers[map.Cell]
                ?? throw new ArgumentException(
                    $"{name} has no value in the cell at {map.Centroid}, which is in none of its regions ({string.Join(", ", pieces.Select(piece => piece.Region))}). Give it a value for every region."
                );
            sampler(map, point, derivative, values);
        };
    }
}
