using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>Some components of a finite element function, which can be read at any point and on any mesh.</summary>
internal sealed class FunctionPart(FunctionSpace space, double[] coefficients, FieldPart part) : FieldSource
{
    // A point is looked up this share of the way to its own cell's centroid, so that on a shared facet it finds the
    // side that it is asked about.
    private const double Inward = 1e-7;

    // Two meshes of one curved domain differ by a fraction of a boundary cell. So a point may lie outside the nearest
    // cell, by this much in barycentric coordinates.
    private const double FarthestOutside = 0.5;

    // A difference steps by this much in barycentric coordinates. That leaves about thirteen digits.
    private const double DifferenceStep = 0.005;

    // Each thread has its own room for a reference point, and for the basis there as [component, dof].
    [ThreadStatic]
    private static double[]? s_referencePoint;

    [ThreadStatic]
    private static double[]? s_basisTable;

    private readonly Element _element = space.Element.Elements[part.Field];

    public Mesh Mesh => space.Mesh;

    public int DofCount => space.DofCount;

    private FunctionSpace Space => space;

    private FieldPart Part => part;

    private double[] Coefficients => coefficients;

    // The weights of f(k h) − f(−k h), for k from 1 to 4, in the central difference of eighth order.
    private static ReadOnlySpan<double> StencilWeights => [4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280];

    /// <summary>
    /// The components at a point, in the first part of the room given. On a facet where the field jumps, they are the
    /// mean over the cells that meet there.
    /// </summary>
    public Span<double> At(Point point, Span<double> room)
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
                $"{name} is a solution in {Mesh.Dimension}D, but the mesh is {mesh.Dimension}D. "
                    + "Wrap it in a function that maps the points."
            );
        }

        var isOwnMesh = mesh.Cells == Mesh.Cells && mesh.Coordinates == Mesh.Coordinates;
        if (isOwnMesh)
        {
            return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
                Evaluate(Mesh.MapOf(map.Cell), point, derivative, values);
        }

        return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            var cell = Locate(point, map.Centroid, name);
            Evaluate(Mesh.MapOf(cell), point, derivative, values);
        };
    }

    public bool SharesSpaceWith(FunctionPart other) =>
        Mesh == other.Mesh && space.Element == other.Space.Element && part == other.Part;

    /// <summary>The sum of multiples of two functions that share a space.</summary>
    public FunctionPart Combined(double weight, FunctionPart other, double otherWeight) =>
        new(
            space,
            Vectors.Sum(Array.ConvertAll(coefficients, value => weight * value), otherWeight, other.Coefficients),
            part
        );

    /// <summary>This function's interpolant in the space of another.</summary>
    public FunctionPart InterpolatedLike(FunctionPart other)
    {
        var values = new double[other.DofCount];
        new Interpolator(
            other.Space,
            other.Part,
            On(other.Mesh, "A solution in a sum"),
            values,
            new bool[values.Length]
        ).SetAll();
        return new FunctionPart(other.Space, values, other.Part);
    }

    /// <summary>Reads the function on a refinement of its mesh, with no search.</summary>
    public Sampler OnChildren(int[] parents) =>
        (in CellMap child, Point point, MultiIndex derivative, Span<double> values) =>
            Evaluate(Mesh.MapOf(parents[child.Cell]), point, derivative, values);

    /// <summary>The polynomial of one cell at a point, which may lie outside it.</summary>
    public void Evaluate(in CellMap map, Point point, MultiIndex derivative, Span<double> values)
    {
        // The chain rule below takes J to be constant, which on a curved cell holds only until J is differentiated.
        if (map.IsCurved && derivative.Order > (_element.IsNodal ? 1 : 0))
        {
            Differentiate(map, point, derivative, values);
            return;
        }

        s_referencePoint ??= new double[3];
        var referencePoint = s_referencePoint;
        map.ToReference(point, referencePoint.AsSpan(0, Mesh.Dimension));
        values.Clear();
        AddDerivative(
            map.Cell,
            referencePoint,
            map.JacobianAt(referencePoint.AsSpan(0, Mesh.Dimension)),
            derivative,
            reference: default,
            factor: 1,
            values
        );
    }

    private static double LeastBarycentric(ReadOnlySpan<double> reference)
    {
        var least = double.PositiveInfinity;
        var sum = 0.0;
        foreach (var coordinate in reference)
        {
            least = Math.Min(least, coordinate);
            sum += coordinate;
        }

        return Math.Min(least, 1 - sum);
    }

    private static double[] BasisTable(int length)
    {
        var table = s_basisTable;
        if (table is null || table.Length < length)
        {
            table = new double[length];
            s_basisTable = table;
        }

        return table;
    }

    /// <summary>
    /// A difference of the next lower derivative. The cell's polynomial goes on smoothly beyond its facets.
    /// </summary>
    private void Differentiate(in CellMap map, Point point, MultiIndex derivative, Span<double> values)
    {
        var axis = FirstAxisOf(derivative);
        var jacobian = map.CentralJacobian;
        var steepest = 0.0;
        for (var vertex = 0; vertex <= Mesh.Dimension; vertex++)
        {
            steepest = Math.Max(steepest, Math.Abs(jacobian.Gradient(vertex)[axis]));
        }

        var step = Representable(DifferenceStep / steepest * UnitVector(axis), point);
        Span<double> above = stackalloc double[values.Length];
        Span<double> below = stackalloc double[values.Length];
        values.Clear();
        for (var k = 1; k <= StencilWeights.Length; k++)
        {
            Evaluate(map, point + k * step, derivative.Raised(axis, -1), above);
            Evaluate(map, point - k * step, derivative.Raised(axis, -1), below);
            for (var component = 0; component < values.Length; component++)
            {
                values[component] += StencilWeights[k - 1] * (above[component] - below[component]) / step[axis];
            }
        }
    }

    /// <summary>The cell to read for a point of another mesh's cell, which has the given centroid.</summary>
    private int Locate(Point point, Point centroid, string name)
    {
        Span<double> reference = stackalloc double[Mesh.Dimension];
        var inside = point + Inward * (centroid - point);
        var cell = -1;
        if (Mesh.TryLocate(inside, ref cell, reference))
        {
            return cell;
        }

        var nearest = Mesh.Nearest(inside, reference);
        if (LeastBarycentric(reference) >= -FarthestOutside)
        {
            return nearest;
        }

        throw new ArgumentException(
            $"{name} is needed at {point}, which is outside the mesh that it was solved on. "
                + "Use meshes of the same domain, or wrap it in a function that says what holds outside."
        );
    }

    /// <summary>
    /// Adds a multiple of a physical derivative of a reference derivative. The chain rule, ∂/∂xᵢ = Σⱼ (J⁻¹)ⱼᵢ ∂/∂Xⱼ,
    /// turns one physical derivative at a time into reference derivatives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDerivative(
        int cell,
        double[] referencePoint,
        in Jacobian jacobian,
        MultiIndex physical,
        MultiIndex reference,
        double factor,
        Span<double> values
    )
    {
        if (physical.Order == 0)
        {
            AddReferenceDerivative(cell, referencePoint, jacobian, reference, factor, values);
            return;
        }

        var axis = FirstAxisOf(physical);
        var remaining = physical.Raised(axis, -1);
        for (var j = 0; j < Mesh.Dimension; j++)
        {
            var termFactor = factor * jacobian.Inverse(j, axis);
            AddDerivative(cell, referencePoint, jacobian, remaining, reference.Raised(j), termFactor, values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddReferenceDerivative(
        int cell,
        double[] referencePoint,
        in Jacobian jacobian,
        MultiIndex derivative,
        double factor,
        Span<double> values
    )
    {
        var dofCount = _element.DofCount;
        var valueSize = _element.Basis.ValueSize;
        var table = BasisTable(dofCount * valueSize);
        _element.Basis.Evaluate(referencePoint, derivative, table);
        Span<double> blockValue = stackalloc double[3];
        for (var copy = part.First / valueSize; copy * valueSize < part.End; copy++)
        {
            var dofs = space.DofsOf(cell).Slice(space.Element.Basis.Start(part.Field, copy), dofCount);
            for (var component = 0; component < valueSize; component++)
            {
                var sum = 0.0;
                for (var i = 0; i < dofCount; i++)
                {
                    sum += table[component * dofCount + i] * coefficients[dofs[i]];
                }

                blockValue[component] = sum;
            }

            // The Piola map needs all of a block's components, even where the part has only some of them.
            Piola.PushForward(_element.Mapping, jacobian, blockValue[..valueSize]);
            var firstOfBlock = copy * valueSize;
            var end = Math.Min(part.End, firstOfBlock + valueSize);
            for (var component = Math.Max(part.First, firstOfBlock); component < end; component++)
            {
                values[component - part.First] += factor * blockValue[component - firstOfBlock];
            }
        }
    }
}
