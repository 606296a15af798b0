using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>Some components of a finite element function, which can be read at any point and on any mesh.</summary>
internal sealed class FunctionPart(FunctionSpace space, double[] coefficients, FieldPart part) : FieldSource
{
    // A point is looked up a little inside its own cell, so that on a shared facet it finds the side that it is asked about.
    private const double Inward = 1e-7;

    // Two meshes of one curved domain differ by a fraction of a boundary cell. In reference coordinates:
    private const double FarthestOutside = 0.5;

    [ThreadStatic]
    private static double[]? s_point;

    [ThreadStatic]
    private static double[]? s_table;

    private readonly Element _element = space.Element.Elements[part.Field];

    public Mesh Mesh => space.Mesh;

    /// <summary>The value at a point. On a facet where the field jumps, the mean over the cells that meet there.</summary>
    public override Span<double> At(Point point, Span<double> room)
    {
        var values = room[..part.Count];
        var cells = Mesh.CellsAt(point);
        if (cells.Length == 0)
        {
            throw new ArgumentException($"The point {point} is outside the mesh.", nameof(point));
        }

        Span<double> sample = stackalloc double[values.Length];
        values.Clear();
        foreach (var cell in cells)
        {
            Evaluate(Mesh.MapOf(cell), point, default, sample);
            for (var component = 0; component < values.Length; component++)
            {
                values[component] += sample[component] / cells.Length;
            }
        }

        return values;
    }

    public override Sampler On(Mesh mesh, string name)
    {
        if (mesh.Dimension != Mesh.Dimension)
        {
            throw new ArgumentException(
                $"{name} is a solution in {Mesh.Dimension}D, but the mesh is {mesh.Dimension}D. Wrap it in a function that maps the points."
            );
        }

        return mesh.Cells == Mesh.Cells && mesh.Coordinates == Mesh.Coordinates
            ? (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
                Evaluate(Mesh.MapOf(map.Cell), point, derivative, values)
            : (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
            {
                var cell = Locate(point, map.Centroid, name);
                Evaluate(Mesh.MapOf(cell), point, derivative, values);
            };
    }

    /// <summary>Reads the function on a refinement of its mesh, with no search.</summary>
    public Sampler OnChildren(int[] parents) =>
        (in CellMap child, Point point, MultiIndex derivative, Span<double> values) =>
            Evaluate(Mesh.MapOf(parents[child.Cell]), point, derivative, values);

    /// <summary>The polynomial of one cell at a point, which may lie outside it.</summary>
    public void Evaluate(in CellMap map, Point point, MultiIndex derivative, Span<double> values)
    {
        map.ToReference(point, (s_point ??= new double[3]).AsSpan(0, Mesh.Dimension));
        values.Clear();
        Add(map.Cell, map.JacobianAt(s_point), derivative, default, 1, values);
    }

    private int Locate(Point point, Point centre, string name)
    {
        Span<double> reference = stackalloc double[Mesh.Dimension];
        var inside = new Point(
            point.X + Inward * (centre.X - point.X),
            point.Y + Inward * (centre.Y - point.Y),
            point.Z + Inward * (centre.Z - point.Z)
        );
        var cell = -1;
        if (Mesh.TryLocate(inside, ref cell, reference))
        {
            return cell;
        }

        cell = Mesh.Nearest(inside, reference);
        var (lowest, sum) = (0.0, 0.0);
        foreach (var coordinate in reference)
        {
            (lowest, sum) = (Math.Min(lowest, coordinate), sum + coordinate);
        }

        return Math.Min(lowest, 1 - sum) >= -FarthestOutside
            ? cell
            : throw new ArgumentException(
                $"{name} is needed at {point}, which is outside the mesh that it was solved on. Use meshes of the same domain, or wrap it in a function that says what holds outside."
            );
    }

    // The chain rule turns one physical derivative at a time into reference derivatives.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(
        int cell,
        in Jacobian jacobian,
        MultiIndex physical,
        MultiIndex reference,
        double factor,
        Span<double> values
    )
    {
        if (physical.Order > 0)
        {
            var axis =
                physical.X > 0 ? 0
                : physical.Y > 0 ? 1
                : 2;
            for (var j = 0; j < Mesh.Dimension; j++)
            {
                Add(
                    cell,
                    jacobian,
                    physical.Raised(axis, -1),
                    reference.Raised(j),
                    factor * jacobian.Inverse(j, axis),
                    values
                );
            }

            return;
        }

        var (count, size) = (_element.DofCount, _element.Basis.ValueSize);
        var table = s_table?.Length >= count * size ? s_table : s_table = new double[count * size];
        _element.Basis.Evaluate(s_point!, reference, table);
        Span<double> value = stackalloc double[3];
        for (var copy = part.First / size; copy * size < part.First + part.Count; copy++)
        {
            var dofs = space.DofsOf(cell).Slice(space.Element.Basis.Start(part.Field, copy), count);
            for (var component = 0; component < size; component++)
            {
                var sum = 0.0;
                for (var i = 0; i < count; i++)
                {
                    sum += table[component * count + i] * coefficients[dofs[i]];
                }

                value[component] = sum;
            }

            Piola.PushForward(_element.Mapping, jacobian, value[..size]);
            for (
                var component = Math.Max(part.First, copy * size);
                component < Math.Min(part.First + part.Count, (copy + 1) * size);
                component++
            )
            {
                values[component - part.First] += factor * value[component - copy * size];
            }
        }
    }
}
