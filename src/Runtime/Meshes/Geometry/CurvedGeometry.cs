using System.Runtime.InteropServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>A cell with an edge on a curved region. Offsets is [local edge, axis]: where refinement would put the edge's midpoint, less the straight midpoint.</summary>
internal sealed record CurvedCell(int Cell, double[] Offsets);

/// <summary>How the true shapes differ from the straight facets of a mesh.</summary>
internal sealed class CurvedGeometry
{
    /// <summary>A midpoint that stays off its shape by this share of the edge shows that the surfaces at the edge do not meet.</summary>
    private const double Miss = 0.02;

    private readonly MeshData _data;
    private readonly Topology _topology;
    private readonly int[][] _localEdges;
    private readonly int[] _cellEdges;

    /// <summary>The cells with a vertex on a curved region.</summary>
    private readonly int[] _nearbyCells;

    /// <summary>The curved sides around each vertex that has any.</summary>
    private readonly Dictionary<int, List<(int Side, Shape Shape)>> _sidesAt = [];

    private readonly Dictionary<int, CurvedMap> _maps;

    public CurvedGeometry(Mesh mesh)
    {
        (_data, _topology) = (mesh.Data, mesh.Topology.Unjoined);
        (_localEdges, _cellEdges) = (ReferenceCell.Entities(_data.Dimension, 1), _topology.CellEdges());
        var outlines = new Outlines(_data, _topology);
        foreach (var (shape, sides) in _data.Curves)
        {
            foreach (var side in sides)
            {
                AddSide(side, shape, outlines);
            }
        }

        _nearbyCells = Groups.Ascending([
            .. _sidesAt.Keys.SelectMany(vertex => _topology.VertexCells[vertex].ToArray()),
        ]);
        Cells = [.. _nearbyCells.Select(Describe).OfType<CurvedCell>()];
        _maps = Cells.ToDictionary(curved => curved.Cell, curved => new CurvedMap(_data.Dimension, curved.Offsets));
    }

    /// <summary>The point on the shape that halves each curved edge, by the edge's number without periodicity.</summary>
    public Dictionary<int, Point> Midpoints { get; } = [];

    public CurvedCell[] Cells { get; }

    /// <summary>Null for a cell with no curved edge.</summary>
    public CurvedMap? MapOf(int cell) => _maps.GetValueOrDefault(cell);

    /// <summary>
    /// The edges, as cell * edges per cell + local edge, that leave a shape and return to it. A cell that has all its vertices on
    /// one shape has ever flatter children unless such an edge is halved first.
    /// </summary>
    public IEnumerable<int> Chords()
    {
        foreach (var cell in _nearbyCells)
        {
            for (var slot = cell * _localEdges.Length; slot < (cell + 1) * _localEdges.Length; slot++)
            {
                var (low, high) = Ends(slot);
                if (
                    _sidesAt.TryGetValue(low, out var here)
                    && _sidesAt.TryGetValue(high, out var there)
                    && !Midpoints.ContainsKey(_cellEdges[slot])
                    && here.Exists(a => there.Exists(b => a.Shape.IsSameAs(b.Shape)))
                )
                {
                    yield return slot;
                }
            }
        }
    }

    /// <summary>Whether a point outside the mesh, whose nearest point in the mesh is the foot in the given cell, is inside the true shape.</summary>
    public bool Covers(int cell, Point point, Point foot, double slack)
    {
        foreach (var vertex in _data.Cell(cell))
        {
            foreach (var (side, shape) in CollectionsMarshal.AsSpan(_sidesAt.GetValueOrDefault(vertex)))
            {
                var (gap, outward) = (shape.Project(foot) - foot, point - foot);
                if (
                    _topology.Twin(side) < 0
                    && outward.Length <= 2 * gap.Length + slack
                    && outward.Dot(gap) > 0.5 * outward.Length * gap.Length
                    && outward.Dot(_data.SideNormal(side)) > 0.5 * outward.Length
                    && (shape.Project(point) - point).Dot(gap.Unit) >= -slack
                )
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void AddSide(int side, Shape shape, Outlines outlines)
    {
        foreach (var vertex in _data.SideVertices(side))
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_sidesAt, vertex, out _) ??= []).Add((side, shape));
        }

        var (cell, opposite) = (side / _data.Corners, _data.VertexOpposite(side));
        for (var slot = cell * _localEdges.Length; slot < (cell + 1) * _localEdges.Length; slot++)
        {
            var (low, high) = Ends(slot);
            if (low == opposite || high == opposite)
            {
                continue;
            }

            var (a, b) = (_data.Vertex(low), _data.Vertex(high));
            var target = Midpoints.TryGetValue(_cellEdges[slot], out var known)
                ? known
                : Midpoints[_cellEdges[slot]] = outlines.Place(Middle(slot), low, high);
            if (!(CurveFitting.IsArc(a, b, target) && (shape.Project(target) - target).Length <= Miss * (b - a).Length))
            {
                throw new InvalidOperationException(
                    $"The edge from {a} to {b} is on a curved region, but no point near its middle lies on all the surfaces that meet there. Check the shapes, or use a finer mesh."
                );
            }
        }
    }

    private CurvedCell? Describe(int cell)
    {
        double[]? offsets = null;
        for (var local = 0; local < _localEdges.Length; local++)
        {
            var slot = cell * _localEdges.Length + local;
            if (Midpoints.TryGetValue(_cellEdges[slot], out var target))
            {
                offsets ??= new double[_localEdges.Length * _data.Dimension];
                (target - Middle(slot)).CopyTo(offsets.AsSpan(local * _data.Dimension, _data.Dimension));
            }
        }

        return offsets is null ? null : new(cell, offsets);
    }

    private (int Low, int High) Ends(int slot)
    {
        var vertices = _data.Cell(slot / _localEdges.Length);
        return (
            vertices[_localEdges[slot % _localEdges.Length][0]],
            vertices[_localEdges[slot % _localEdges.Length][1]]
        );
    }

    private Point Middle(int slot) => 0.5 * (_data.Vertex(Ends(slot).Low) + _data.Vertex(Ends(slot).High));
}
