using System.Runtime.CompilerServices;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>A region. Its members, in ascending order, are cells or sides. An interior facet is listed by its first side.</summary>
internal sealed record Group(int Tag, string? Name, int[] Members)
{
    public bool Is(Region region) => region.Name is null ? region.Tag == Tag : region.Name == Name;

    public override string ToString() => Name is null ? ((Region)Tag).ToString() : $"{(Region)Name} ({(Region)Tag})";
}

/// <summary>The sides that approximate a shape.</summary>
internal sealed record Curve(Shape Shape, int[] Sides);

/// <summary>
/// All that defines a mesh. Coordinates is [vertex, axis], and Cells is [cell, local vertex], ascending within each cell.
/// A side is a facet as one cell sees it, numbered cell * (Dimension + 1) + local facet.
/// </summary>
internal sealed record MeshData(int Dimension, double[] Coordinates, int[] Cells)
{
    /// <summary>Keeps a table of six edges per cell within the length of an array.</summary>
    public const int MostCells = 300_000_000;

    public Group[] CellGroups { get; init; } = [];

    public Group[] FacetGroups { get; init; } = [];

    public Curve[] Curves { get; init; } = [];

    /// <summary>The sides that periodicity joins: [pair, 2]. The k-th vertex of one is identified with the k-th of the other.</summary>
    public int[] Seam { get; init; } = [];

    public string[] Notes { get; init; } = [];

    /// <summary>Whether cells or vertices have lost the order in which they were given.</summary>
    public bool IsRenumbered { get; init; }

    public int Corners => Dimension + 1;

    public int CellCount => Cells.Length / Corners;

    public int VertexCount => Coordinates.Length / Dimension;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point Vertex(int vertex) => Point.From(Coordinates.AsSpan(vertex * Dimension, Dimension));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Cell(int cell) => Cells.AsSpan(cell * Corners, Corners);

    public StraightCell Straight(int cell) => new(this, cell);

    /// <inheritdoc cref="CellMap.IsPositive"/>
    public bool IsPositive(int cell) => Straight(cell).Determinant > 0;

    /// <inheritdoc cref="CellMap.Diameter"/>
    public double Diameter(int cell) => Straight(cell).Diameter;

    /// <summary>The k-th vertex of a side.</summary>
    public int SideVertex(int side, int k) => Cell(side / Corners)[ReferenceCell.Facets(Dimension)[side % Corners][k]];

    public int[] SideVertices(int side) =>
        Array.ConvertAll(ReferenceCell.Facets(Dimension)[side % Corners], local =>
            Cells[side - side % Corners + local]
        );

    /// <summary>The one vertex of the side's cell that is not on the side.</summary>
    public int VertexOpposite(int side) =>
        Cell(side / Corners)[ReferenceCell.VertexOpposite(Dimension, side % Corners)];

    /// <summary>The side of the cell that lacks the given one of its vertices.</summary>
    public int SideOpposite(int cell, int vertex) => cell * Corners + Dimension - Cell(cell).IndexOf(vertex);

    public Point SideNormal(int side) => Straight(side / Corners).Normal(side % Corners);

    public double SideMeasure(int side) => Straight(side / Corners).FacetMeasure(side % Corners);

    public Point SideCentroid(int side)
    {
        Span<Point> points = stackalloc Point[Dimension];
        for (var k = 0; k < Dimension; k++)
        {
            points[k] = Vertex(SideVertex(side, k));
        }

        return PointArithmetic.Mean(points);
    }

    public MeshData WithNote(string note) => this with { Notes = [.. Notes, note] };

    /// <summary>Carries the regions and curves over to new cells, given what becomes of a set of cells and of a set of sides. Empty ones are dropped.</summary>
    public MeshData Inherit(MeshData old, Func<int[], int[]> cells, Func<int[], int[]> sides)
    {
        static Group[] Carry(Group[] groups, Func<int[], int[]> map) =>
            Array.FindAll(Array.ConvertAll(groups, group => group with { Members = map(group.Members) }), group =>
                group.Members.Length > 0
            );

        return this with
        {
            CellGroups = Carry(old.CellGroups, cells),
            FacetGroups = Carry(old.FacetGroups, sides),
            Curves = Array.FindAll(
                Array.ConvertAll(old.Curves, curve => curve with { Sides = sides(curve.Sides) }),
                curve => curve.Sides.Length > 0
            ),
            Notes = old.Notes,
            IsRenumbered = true,
        };
    }

    /// <summary>Puts the few vertices of a cell or a facet in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Sort(Span<int> vertices)
    {
        for (var end = 1; end < vertices.Length; end++)
        {
            for (var k = end; k > 0; k--)
            {
                (vertices[k - 1], vertices[k]) = (
                    Math.Min(vertices[k - 1], vertices[k]),
                    Math.Max(vertices[k - 1], vertices[k])
                );
            }
        }
    }
}
