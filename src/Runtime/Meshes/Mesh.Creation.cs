using FormCompiler.Meshes;
using FormCompiler.Meshes.Reading;

namespace FormCompiler;

// The ways to get a mesh: a divided box, arrays, a file, or a part of another mesh.
public sealed partial class Mesh
{
    /// <summary>The interval (0, 1) in n equal cells. Its ends are "left" (tag 1) and "right" (2).</summary>
    public static Mesh UnitInterval(int n) => Interval(0, 1, n);

    /// <summary>The unit square, divided as a <see cref="Rectangle"/> is.</summary>
    public static Mesh UnitSquare(int nx, int ny) => Rectangle((0, 0), (1, 1), nx, ny);

    /// <summary>The unit cube, divided as a <see cref="Box"/> is.</summary>
    public static Mesh UnitCube(int nx, int ny, int nz) => Box((0, 0, 0), (1, 1, 1), nx, ny, nz);

    /// <summary>The interval from a to b in n equal cells. Its ends are "left" (tag 1) and "right" (2).</summary>
    public static Mesh Interval(double a, double b, int n) => new(BoxGrid.Build(new Point(a), new Point(b), [n]));

    /// <summary>
    /// A rectangle of nx by ny equal parts, each cut into two triangles along the diagonal from its lowest to its
    /// highest corner. Its sides are "left" and "right" (x; tags 1 and 2) and "bottom" and "top" (y; 3 and 4).
    /// </summary>
    public static Mesh Rectangle(Point corner, Point opposite, int nx, int ny) =>
        new(BoxGrid.Build(corner, opposite, [nx, ny]));

    /// <summary>
    /// A box of nx by ny by nz equal parts, each cut into the six tetrahedra around the diagonal from its lowest to its
    /// highest corner. Its sides are "left" and "right" (x; tags 1 and 2), "bottom" and "top" (y; 3 and 4) and "back"
    /// and "front" (z; 5 and 6).
    /// </summary>
    public static Mesh Box(Point corner, Point opposite, int nx, int ny, int nz) =>
        new(BoxGrid.Build(corner, opposite, [nx, ny, nz]));

    /// <summary>
    /// A mesh of the given cells, in their order. Vertices that no cell uses are dropped, and the others keep their
    /// order.
    /// </summary>
    /// <param name="vertices">The position of each vertex.</param>
    /// <param name="cells">For each cell its 2, 3 or 4 vertices, counted from 0, in either orientation.</param>
    /// <param name="cellTags">For each cell, the tag of its region.</param>
    /// <exception cref="ArgumentException">An index is out of range, or cells are degenerate or overlap.</exception>
    public static Mesh FromArrays(
        IReadOnlyList<Point> vertices,
        IReadOnlyList<int[]> cells,
        IReadOnlyList<int>? cellTags = null
    )
    {
        ArgumentNullException.ThrowIfNull(vertices);
        ArgumentNullException.ThrowIfNull(cells);
        try
        {
            return MeshBuilder.Build(MeshSource.FromArrays(vertices, cells, cellTags));
        }
        catch (InvalidDataException error)
        {
            throw new ArgumentException($"The arrays are not a mesh: {error.Message}", error);
        }
    }

    /// <summary>
    /// Reads a mesh and its regions from a Gmsh, Abaqus, Nastran, VTK, UNV, MED, Exodus, COMSOL text, Medit, XDMF or
    /// DOLFIN XML file, which may be gzipped. The format is known by the content. Elements of higher order become
    /// curved cells, and those that are not simplices are split. No program is ever run.
    /// </summary>
    /// <exception cref="InvalidDataException">
    /// The file is damaged, has an inverted cell, or holds something other than a mesh.
    /// </exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Mesh Load(string path) => MeshFile.Load(path, isStraight: false);

    /// <summary>
    /// Reads a file as <see cref="Load"/> does, but only the corners of its elements. That also opens a file whose
    /// curved cells are inverted.
    /// </summary>
    public static Mesh LoadStraight(string path) => MeshFile.Load(path, isStraight: true);

    /// <summary>
    /// The mesh without the cells at whose centroids the predicate holds, such as an L-shape from a square.
    /// </summary>
    /// <param name="predicate">Selects the cells to remove.</param>
    /// <param name="newBoundary">
    /// A name for the facets that the removal lays bare. They are added to a region that has this name already.
    /// </param>
    public Mesh WithoutCells(Func<Point, bool> predicate, string? newBoundary = null)
    {
        var (removed, notedData) = RegionPredicates.SelectCells(Data, predicate, "the cells to remove");
        var (remainder, exposedSides) = CellRemoval.Remove(notedData, Topology, removed);
        if (newBoundary is null)
        {
            return new Mesh(remainder);
        }

        var facetGroups = Groups.Extend(remainder.FacetGroups, newBoundary, exposedSides);
        return new Mesh(remainder with { FacetGroups = facetGroups });
    }
}
