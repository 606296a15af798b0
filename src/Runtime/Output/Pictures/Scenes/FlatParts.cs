using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>Divides curved cells and sides into straight simplices that are too small for the eye to tell.</summary>
internal sealed class FlatParts
{
    /// <summary>A part may lie this many pixels from the curve that it stands for.</summary>
    private const double Deviation = 0.2;

    private const int MostDivisions = 12;

    private readonly Mesh _mesh;
    private readonly double _pixelsPerUnit;

    // The corners of the parts of the reference cell and of a reference facet, as the points of rules.
    private readonly QuadratureRule _ofCell;
    private readonly QuadratureRule _ofFacet;

    public FlatParts(Mesh mesh, double pixelsPerUnit)
    {
        _mesh = mesh;
        _pixelsPerUnit = pixelsPerUnit;

        // All cells are divided alike, so that no crack opens between them. An arc's height falls with its length
        // squared.
        var largestBend = mesh.Maps?.Cells.Max(mesh.Maps.Bend) ?? 0;
        var divisions = (int)
            Math.Clamp(Math.Ceiling(Math.Sqrt(largestBend * pixelsPerUnit / Deviation)), 1, MostDivisions);
        _ofCell = Corners(mesh.Dimension, divisions);
        _ofFacet = Corners(mesh.Dimension - 1, divisions);
    }

    /// <summary>Whether a cell is curved enough to show.</summary>
    public bool IsNeeded(int cell) => _mesh.IsCurved(cell) && _mesh.Maps!.Bend(cell) * _pixelsPerUnit > Deviation / 4;

    /// <summary>The corners of each part of a cell.</summary>
    public IEnumerable<Point[]> OfCell(int cell) => Positions(cell, _ofCell).Chunk(_mesh.Dimension + 1);

    /// <summary>The corners of each part of a side.</summary>
    public IEnumerable<Point[]> OfSide(int side) =>
        Positions(_mesh.Data.CellOf(side), _ofFacet.OnFacet(_mesh.Data.LocalFacetOf(side))).Chunk(_mesh.Dimension);

    private static QuadratureRule Corners(int dimension, int divisions)
    {
        double[] vertices = [.. new double[dimension], .. DenseMatrix.Identity(dimension)];
        return CompositeQuadrature.Repeat(
            new QuadratureRule(dimension, vertices, new double[dimension + 1]),
            divisions
        );
    }

    private Point[] Positions(int cell, QuadratureRule corners)
    {
        var map = _mesh.MapOf(cell);
        var positions = new Point[corners.Count];
        for (var corner = 0; corner < positions.Length; corner++)
        {
            positions[corner] = map.ToPhysical(corners.Points.AsSpan(corner * _mesh.Dimension, _mesh.Dimension));
        }

        return positions;
    }
}
