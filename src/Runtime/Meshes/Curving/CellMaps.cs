using FormCompiler.Algebra;

namespace FormCompiler.Meshes;

/// <summary>
/// The curved maps of a mesh's cells. Each is the straight map plus a polynomial displacement that vanishes at the
/// vertices, held by its Bernstein coefficients. All have one order. The arrays are shared and never changed.
/// </summary>
/// <param name="basis">The polynomials that the coefficients multiply.</param>
/// <param name="displacements">[cell][control point], with null for a straight cell.</param>
internal sealed class CellMaps(Bernstein basis, Point[]?[] displacements)
{
    public Bernstein Basis => basis;

    public int Order => basis.Order;

    /// <summary>The coefficients of a cell's displacement, or null if it is straight.</summary>
    public Point[]? this[int cell] => displacements[cell];

    /// <summary>The curved cells, in ascending order.</summary>
    public IEnumerable<int> Cells => Enumerable.Range(0, displacements.Length).Where(cell => this[cell] is not null);

    /// <summary>The maps, or null if no cell is curved.</summary>
    public static CellMaps? Of(Bernstein basis, Point[]?[] displacements) =>
        Array.Exists(displacements, cell => cell is not null) ? new CellMaps(basis, displacements) : null;

    /// <summary>A limit on how far any point of a cell is displaced.</summary>
    public double Bend(int cell) => this[cell]?.Max(control => control.Length) ?? 0;

    /// <summary>A cell's displacement as coefficients of a higher order, in a new array.</summary>
    public Point[]? AtOrder(int cell, int order) =>
        this[cell] is { } controls ? BernsteinForms.Elevated(basis, controls, order) : null;

    /// <summary>The maps of some of the cells, numbered afresh.</summary>
    public CellMaps? Subset(IEnumerable<int> cells) => Of(basis, [.. cells.Select(cell => this[cell])]);

    /// <summary>
    /// The same maps for cells whose vertices come in another order, given the old place of each corner.
    /// </summary>
    public CellMaps Reordered(Func<int, int[]> oldCornersOf)
    {
        var reordered = new Point[]?[displacements.Length];
        foreach (var cell in Cells)
        {
            reordered[cell] = BernsteinForms.Reordered(basis, this[cell]!, oldCornersOf(cell));
        }

        return new CellMaps(basis, reordered);
    }
}
