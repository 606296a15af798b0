using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// All that defines a mesh, as plain arrays. A side is a facet as one cell sees it, and has the number
/// cell * <see cref="Corners"/> + local facet. So an interior facet has two sides, and a boundary facet has one.
/// </summary>
/// <param name="Dimension">1, 2 or 3, for the cells and for the space alike.</param>
/// <param name="Coordinates">[vertex, axis].</param>
/// <param name="Cells">[cell, local vertex], ascending within each cell.</param>
internal sealed record MeshData(int Dimension, double[] Coordinates, int[] Cells)
{
    /// <summary>Keeps a table of six edges per cell within the length of an array.</summary>
    public const int MostCells = 300_000_000;

    public Group[] CellGroups { get; init; } = [];

    public Group[] FacetGroups { get; init; } = [];

    /// <summary>In two and three dimensions. The members are vertices.</summary>
    public Group[] PointGroups { get; init; } = [];

    /// <summary>In three dimensions. The members are [edge, 2], holding its vertices.</summary>
    public Group[] CurveGroups { get; init; } = [];

    /// <summary>No side belongs to two curves.</summary>
    public Curve[] Curves { get; init; } = [];

    /// <summary>
    /// The sides that periodicity joins: [pair, 2]. The k-th vertex of one is identified with the k-th of the other.
    /// </summary>
    public int[] Seam { get; init; } = [];

    /// <summary>The curved cells that a file of higher order gave, or null.</summary>
    public CellMaps? Maps { get; init; }

    public string[] Notes { get; init; } = [];

    /// <summary>Whether cells or vertices have lost the order in which they were given.</summary>
    public bool IsRenumbered { get; init; }

    /// <summary>The number of a cell's vertices, which is also that of its facets.</summary>
    public int Corners => Dimension + 1;

    public int CellCount => Cells.Length / Corners;

    public int VertexCount => Coordinates.Length / Dimension;

    /// <summary>
    /// Puts the few vertices of a cell or a facet in ascending order, with no branch on their values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort(Span<int> vertices)
    {
        for (var end = 1; end < vertices.Length; end++)
        {
            for (var k = end; k > 0; k--)
            {
                var lower = Math.Min(vertices[k - 1], vertices[k]);
                var higher = Math.Max(vertices[k - 1], vertices[k]);
                vertices[k - 1] = lower;
                vertices[k] = higher;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Vertex(int vertex) => Point.From(Coordinates.AsSpan(vertex * Dimension, Dimension));

    /// <summary>Only for data that is still being made, because meshes share their arrays.</summary>
    public void SetVertex(int vertex, Point position) =>
        position.CopyTo(Coordinates.AsSpan(vertex * Dimension, Dimension));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Cell(int cell) => Cells.AsSpan(cell * Corners, Corners);

    /// <summary>The vertices of any of the cells, in ascending order.</summary>
    public int[] VerticesOf(IEnumerable<int> cells)
    {
        var vertices = new List<int>();
        foreach (var cell in cells)
        {
            vertices.AddRange(Cell(cell));
        }

        return Groups.Ascending([.. vertices]);
    }

    public StraightCell Straight(int cell) => new(this, cell);

    /// <inheritdoc cref="CellMap.Diameter"/>
    public double Diameter(int cell) => Straight(cell).Diameter;

    public EdgeEnds Edge(int cell, int localEdge) =>
        EdgeEnds.Of(Cell(cell), ReferenceCell.Entities(Dimension, 1)[localEdge]);

    public Point Midpoint(EdgeEnds edge) => 0.5 * (Vertex(edge.Low) + Vertex(edge.High));

    /// <summary>The middle of a cell's edge, which a file may have curved.</summary>
    public Point Midpoint(int cell, int localEdge)
    {
        var straight = Midpoint(Edge(cell, localEdge));
        if (Maps?[cell] is not { } controls)
        {
            return straight;
        }

        var reference = ReferenceCell.Embed(
            Dimension,
            ReferenceCell.Entities(Dimension, 1)[localEdge],
            [0.5],
            count: 1
        );
        return straight + new CurvedCell(Straight(cell), Maps.Basis, controls).Displacement(reference);
    }

    /// <summary>The coefficients of the displacement that lie on a side. A straight cell has none.</summary>
    public IEnumerable<Point> SideDisplacements(int side)
    {
        var opposite = ReferenceCell.VertexOpposite(Dimension, LocalFacetOf(side));
        return (Maps?[CellOf(side)] ?? []).Where((_, control) => Maps!.Basis.Powers[control][opposite] == 0);
    }

    public IEnumerable<int> SidesOf(int cell) => Enumerable.Range(cell * Corners, Corners);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CellOf(int side) => side / Corners;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LocalFacetOf(int side) => side % Corners;

    /// <summary>The k-th vertex of a side, in ascending order.</summary>
    public int SideVertex(int side, int k) => Cell(CellOf(side))[LocalVerticesOf(side)[k]];

    public int[] SideVertices(int side) => Array.ConvertAll(LocalVerticesOf(side), local => Cell(CellOf(side))[local]);

    /// <summary>The one vertex of the side's cell that is not on the side.</summary>
    public int VertexOpposite(int side) =>
        Cell(CellOf(side))[ReferenceCell.VertexOpposite(Dimension, LocalFacetOf(side))];

    /// <summary>The side of the cell that lacks the given one of its vertices.</summary>
    public int SideOpposite(int cell, int vertex) => cell * Corners + Dimension - Cell(cell).IndexOf(vertex);

    /// <summary>The unit normal that points out of the side's cell.</summary>
    public Point SideNormal(int side) => Straight(CellOf(side)).Normal(LocalFacetOf(side));

    public double SideMeasure(int side) => Straight(CellOf(side)).FacetMeasure(LocalFacetOf(side));

    public Point SideCentroid(int side)
    {
        Span<Point> points = stackalloc Point[Dimension];
        for (var k = 0; k < Dimension; k++)
        {
            points[k] = Vertex(SideVertex(side, k));
        }

        return PointArithmetic.Mean(points);
    }

    /// <summary>The rows of <see cref="Seam"/>. The image is a translate of the side.</summary>
    public IEnumerable<(int Side, int Image)> SeamPairs()
    {
        for (var start = 0; start < Seam.Length; start += 2)
        {
            yield return (Seam[start], Seam[start + 1]);
        }
    }

    public MeshData WithNote(string note) => this with { Notes = [.. Notes, note] };

    /// <summary>
    /// These cells with the regions, curves and notes of the mesh that they were made from, given what becomes of a set
    /// of its cells and of a set of its sides. Sets that become empty are dropped. The seam, the maps and the
    /// <see cref="VertexGroups"/> are left to the caller.
    /// </summary>
    public MeshData Inherit(MeshData old, Func<int[], int[]> mapCells, Func<int[], int[]> mapSides)
    {
        var curves = old.Curves.Select(curve => curve with { Sides = mapSides(curve.Sides) });
        return this with
        {
            CellGroups = Groups.Map(old.CellGroups, mapCells),
            FacetGroups = Groups.Map(old.FacetGroups, mapSides),
            Curves = [.. curves.Where(curve => curve.Sides.Length > 0)],
            Notes = old.Notes,
            IsRenumbered = true,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int[] LocalVerticesOf(int side) => ReferenceCell.Facets(Dimension)[LocalFacetOf(side)];
}
