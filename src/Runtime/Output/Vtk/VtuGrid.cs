using System.Runtime.CompilerServices;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Output.Vtk;

/// <summary>
/// A mesh as VTK's cells of one degree, all positively oriented. Each node of each cell is one of the grid's points.
/// </summary>
internal sealed class VtuGrid
{
    /// <summary>The components of a tensor, which makes the longest array.</summary>
    private const long MostComponents = 9;

    private readonly Mesh _mesh;
    private readonly int[][] _nodes;

    // The point at [cell, node], with the nodes laid out on the cell's ascending vertices.
    private readonly int[] _points;

    private VtuGrid(Mesh mesh, int degree, int[][] nodes, int[] points)
    {
        _mesh = mesh;
        _nodes = nodes;
        _points = points;
        Degree = degree;
        PointCount = points.Max() + 1;
    }

    public int Degree { get; }

    public int PointCount { get; }

    public byte CellType => (Degree == 1 ? LinearCellTypes : LagrangeCellTypes)[_mesh.Dimension - 1];

    /// <summary>VTK_LINE, VTK_TRIANGLE and VTK_TETRA.</summary>
    private static ReadOnlySpan<byte> LinearCellTypes => [3, 5, 10];

    /// <summary>VTK_LAGRANGE_CURVE, VTK_LAGRANGE_TRIANGLE and VTK_LAGRANGE_TETRAHEDRON.</summary>
    private static ReadOnlySpan<byte> LagrangeCellTypes => [68, 69, 71];

    /// <summary>A grid for continuous fields, in which neighbouring cells share their points.</summary>
    public static VtuGrid WithSharedPoints(Mesh mesh, int degree)
    {
        var nodes = NodesThatFit(mesh, degree);
        return new VtuGrid(mesh, degree, nodes, degree == 1 ? mesh.Cells : SharedPoints(mesh, degree, nodes));
    }

    /// <summary>A grid for fields that jump between cells, in which each cell has points of its own.</summary>
    public static VtuGrid WithSeparatePoints(Mesh mesh, int degree)
    {
        var nodes = NodesThatFit(mesh, degree);
        return new VtuGrid(mesh, degree, nodes, [.. Enumerable.Range(0, mesh.CellCount * nodes.Length)]);
    }

    /// <summary>The point at [cell, node]. A cell of negative orientation has its first two vertices swapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Connectivity()
    {
        var mirrored = Array.ConvertAll(_nodes, IndexOfMirrorImage);
        var connectivity = new int[_points.Length];
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            var first = cell * _nodes.Length;
            var isPositive = _mesh.MapOf(cell).IsPositive;
            for (var node = 0; node < _nodes.Length; node++)
            {
                connectivity[first + node] = _points[first + (isPositive ? node : mirrored[node])];
            }
        }

        return connectivity;
    }

    /// <summary>Where each cell ends in the <see cref="Connectivity"/>.</summary>
    public int[] Offsets() => [.. Enumerable.Sequence(_nodes.Length, _points.Length, _nodes.Length)];

    /// <summary>The coordinates, as [point, 3].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Positions()
    {
        var dimension = _mesh.Dimension;
        var reference = LagrangeNodes.Points(_nodes, Degree);
        var positions = new double[3 * PointCount];
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            var map = _mesh.MapOf(cell);
            for (var node = 0; node < _nodes.Length; node++)
            {
                // The first nodes are the vertices, which are copied so that they keep every bit.
                var position =
                    node <= dimension
                        ? _mesh.Data.Vertex(_mesh.Data.Cell(cell)[node])
                        : map.ToPhysical(reference.AsSpan(node * dimension, dimension));
                var point = _points[cell * _nodes.Length + node];
                position.CopyTo(positions.AsSpan(3 * point, 3));
            }
        }

        return positions;
    }

    /// <summary>
    /// A field as [point, component], or as [cell, component] if its nodes have degree 0. It is padded with zeros to
    /// the given number of components: 3 for a vector, and 3 by 3 for a tensor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] PaddedValues(INodalValues field, int width)
    {
        var isCellData = field.Degree == 0;
        var padded = new double[width * (isCellData ? _mesh.CellCount : PointCount)];
        var values = new double[field.Nodes.Length * field.Components];
        int[] paddedIndices =
        [
            .. Enumerable.Range(0, field.Components).Select(component => PaddedIndex(component, field.RowLength)),
        ];
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            field.Read(cell, values);
            for (var node = 0; node < field.Nodes.Length; node++)
            {
                var first = width * (isCellData ? cell : _points[cell * _nodes.Length + node]);
                for (var component = 0; component < paddedIndices.Length; component++)
                {
                    padded[first + paddedIndices[component]] = values[node * paddedIndices.Length + component];
                }
            }
        }

        return padded;
    }

    private static int[][] NodesThatFit(Mesh mesh, int degree)
    {
        var nodes = LagrangeNodes.Of(mesh.Dimension, degree);
        if (MostComponents * mesh.CellCount * nodes.Length > Array.MaxLength)
        {
            throw new InvalidOperationException(
                $"{mesh} at degree {degree} are too many for one VTU file. Save a coarser level."
            );
        }

        return nodes;
    }

    // The points are the dofs of a Lagrange space that is not joined across a periodic seam.
    private static int[] SharedPoints(Mesh mesh, int degree, int[][] nodes)
    {
        var element = Element.Get(ElementFamily.Lagrange, mesh.Dimension, degree);
        var dofs = new FunctionSpace(mesh.WithoutSeam(), new MixedElement([element], [0])).CellDofs;
        var lattice = LatticeOfDofs(mesh.Dimension, degree);
        var localDofs = Array.ConvertAll(nodes, node => lattice.FindIndex(other => other.SequenceEqual(node)));

        var points = new int[dofs.Length];
        for (var first = 0; first < points.Length; first += localDofs.Length)
        {
            for (var node = 0; node < localDofs.Length; node++)
            {
                points[first + node] = dofs[first + localDofs[node]];
            }
        }

        return points;
    }

    /// <summary>The equispaced node that stands for each dof of a Lagrange element, in the element's order.</summary>
    private static List<int[]> LatticeOfDofs(int dimension, int degree)
    {
        var lattice = new List<int[]>();
        for (var entityDimension = 0; entityDimension <= dimension; entityDimension++)
        {
            foreach (var vertices in ReferenceCell.Entities(dimension, entityDimension))
            {
                foreach (var inner in NodeSets.Barycentric(entityDimension, degree - vertices.Length))
                {
                    lattice.Add(
                        LagrangeNodes.Embed(Array.ConvertAll(inner, weight => weight + 1), vertices, dimension + 1)
                    );
                }
            }
        }

        return lattice;
    }

    private int IndexOfMirrorImage(int[] node)
    {
        int[] image = [node[1], node[0], .. node[2..]];
        return Array.FindIndex(_nodes, other => other.SequenceEqual(image));
    }

    // A vector is the first row of a tensor here, and a scalar its first entry.
    private static int PaddedIndex(int component, int rowLength)
    {
        var (row, column) = Math.DivRem(component, rowLength);
        return 3 * row + column;
    }
}
