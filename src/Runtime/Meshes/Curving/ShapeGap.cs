using System.Collections.Concurrent;
using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>
/// What lies between a mesh's cells and its true shapes. A fit of higher order, which is never flattened, stands in for
/// the shapes.
/// </summary>
internal sealed class ShapeGap
{
    // An arc is symmetric, so every other order adds next to nothing.
    private const int ExtraOrders = 2;

    private readonly Mesh _mesh;
    private readonly Bernstein _basis;
    private readonly CellMaps? _fitted;
    private readonly ConcurrentDictionary<double, Mesh> _meshes = [];

    public ShapeGap(Mesh mesh)
    {
        _mesh = mesh;
        _basis = Bernstein.Get(mesh.Dimension, Math.Max(mesh.ShapeOrder, mesh.MapOrder) + ExtraOrders);
        _fitted = new ShapeFit(mesh.Declared, _basis.Order).Maps();
        IsOnShape = new bool[mesh.CellCount];
        foreach (var cell in mesh.Declared.ShapeEdges.NearbyCells)
        {
            var (own, fitted) = DisplacementsOf(cell);
            var gap = fitted.Zip(own, (a, b) => (a - b).Length).Max();
            IsOnShape[cell] = gap > 0;
            RelativeSize = Math.Max(RelativeSize, gap / mesh.Data.Straight(cell).Thickness);
        }
    }

    /// <summary>For each cell, whether closing the gap moves it.</summary>
    public bool[] IsOnShape { get; }

    /// <summary>The largest gap, as a share of its cell's thickness.</summary>
    public double RelativeSize { get; }

    /// <summary>The cells on their shapes. Some may fold.</summary>
    public Mesh Closed => ClosedBy(1);

    /// <summary>The cells moved by a share of the way onto their shapes.</summary>
    public Mesh ClosedBy(double share) => _meshes.GetOrAdd(share, Create);

    private Mesh Create(double share)
    {
        var displacements = new Point[]?[_mesh.CellCount];
        for (var cell = 0; cell < displacements.Length; cell++)
        {
            if (IsOnShape[cell] || _mesh.IsCurved(cell))
            {
                var (own, fitted) = DisplacementsOf(cell);
                displacements[cell] = [.. own.Zip(fitted, (a, b) => a + share * (b - a))];
            }
        }

        return _mesh.WithMaps(_basis.Order, CellMaps.Of(_basis, displacements));
    }

    private (Point[] Own, Point[] Fitted) DisplacementsOf(int cell) =>
        (_mesh.Maps?.AtOrder(cell, _basis.Order) ?? new Point[_basis.Count], _fitted?[cell] ?? new Point[_basis.Count]);
}
