using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Output.Vtk;

/// <summary>A mesh as VTK's cells of one degree, all positively oriented. Neighbours share their points unless a field jumps between them.</summary>
internal sealed class VtuGrid
{
    private readonly Mesh _mesh;
    private readonly int[][] _nodes;

    // [cell, node], with the nodes laid out on the cell's ascending vertices.
    private readonly int[] _points;

    public VtuGrid(Mesh mesh, int degree, bool sharesPoints)
    {
        (_mesh, Degree, _nodes) = (mesh, degree, LagrangeNodes.Of(mesh.Dimension, degree));
        if (9L * mesh.CellCount * _nodes.Length > Array.MaxLength)
        {
            throw new InvalidOperationException(
                $"{mesh} at degree {degree} are too many for one VTU file. Save a coarser level."
            );
        }

        _points =
            !sharesPoints ? [.. Enumerable.Range(0, mesh.CellCount * _nodes.Length)]
            : degree == 1 ? mesh.Cells
            : SharedPoints();
        PointCount = _points.Max() + 1;
    }

    public int Degree { get; }

    public int PointCount { get; }

    public int NodesPerCell => _nodes.Length;

    /// <summary>VTK_LINE, VTK_TRIANGLE and VTK_TETRA, or VTK_LAGRANGE_CURVE, _TRIANGLE and _TETRAHEDRON.</summary>
    public byte CellType => (Degree == 1 ? (ReadOnlySpan<byte>)[3, 5, 10] : [68, 69, 71])[_mesh.Dimension - 1];

    /// <summary>[cell, node].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Connectivity()
    {
        var mirrored = Array.ConvertAll(_nodes, node =>
            Array.FindIndex(_nodes, other => other[0] == node[1] && other.AsSpan(2).SequenceEqual(node.AsSpan(2)))
        );
        var connectivity = new int[_points.Length];
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            var (first, isPositive) = (cell * _nodes.Length, _mesh.MapOf(cell).IsPositive);
            for (var node = 0; node < _nodes.Length; node++)
            {
                connectivity[first + node] = _points[first + (isPositive ? node : mirrored[node])];
            }
        }

        return connectivity;
    }

    /// <summary>[point, 3].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Positions()
    {
        var (positions, reference, dimension) = (
            new double[3 * PointCount],
            LagrangeNodes.Points(_nodes, Degree),
            _mesh.Dimension
        );
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            var map = _mesh.MapOf(cell);
            for (var node = 0; node < _nodes.Length; node++)
            {
                var position =
                    node <= dimension
                        ? _mesh.Data.Vertex(_mesh.Data.Cell(cell)[node])
                        : map.ToPhysical(reference.AsSpan(node * dimension, dimension));
                position.CopyTo(positions.AsSpan(3 * _points[cell * _nodes.Length + node], 3));
            }
        }

        return positions;
    }

    /// <summary>[point, component], or [cell, component] for values of degree 0. Vectors are padded to 3 components and tensors to 3 by 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Padded(NodalValues field, int width)
    {
        var (padded, values) = (
            new double[width * (field.Degree == 0 ? _mesh.CellCount : PointCount)],
            new double[field.Nodes.Length * field.Components]
        );
        int[] slots =
        [
            .. Enumerable
                .Range(0, field.Components)
                .Select(component => component / _mesh.Dimension * 3 + component % _mesh.Dimension),
        ];
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            field.Read(cell, values);
            for (var node = 0; node < field.Nodes.Length; node++)
            {
                var first = width * (field.Degree == 0 ? cell : _points[cell * _nodes.Length + node]);
                for (var component = 0; component < slots.Length; component++)
                {
                    padded[first + slots[component]] = values[node * slots.Length + component];
                }
            }
        }

        return padded;
    }

    // The points are the dofs of a Lagrange space that is not joined across a periodic seam.
    private int[] SharedPoints()
    {
        var element = Element.Get(ElementFamily.Lagrange, _mesh.Dimension, Degree);
        var dofs = new FunctionSpace(
            _mesh.IsPeriodic ? new Mesh(_mesh.Data with { Seam = [] }, _mesh.Topology.Unjoined) : _mesh,
            new MixedElement([element], [0])
        ).CellDofs;
        var table = element.Basis.Tabulate(LagrangeNodes.Points(_nodes, Degree), 0, default);
        var locals = table.Chunk(_nodes.Length).Select(row => Array.FindIndex(row, value => value > 0.5)).ToArray();
        var points = new int[dofs.Length];
        for (var first = 0; first < points.Length; first += locals.Length)
        {
            for (var node = 0; node < locals.Length; node++)
            {
                points[first + node] = dofs[first + locals[node]];
            }
        }

        return points;
    }
}
