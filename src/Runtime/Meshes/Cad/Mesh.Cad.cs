using FormCompiler.Meshes;

namespace FormCompiler;

// Meshing a CAD model.
public sealed partial class Mesh
{
    /// <summary>
    /// Meshes a STEP, IGES, BREP or .geo file to curved cells, by running the program gmsh, which must be on the PATH.
    /// Solids that touch are joined. Each solid and each face is a region with its number, which SavePicture shows,
    /// unless a .geo file has physical groups of that dimension. A .geo file is a script that can run any program, so
    /// give only one that you trust.
    /// </summary>
    /// <param name="path">The file, whose extension tells its format.</param>
    /// <param name="size">About the longest edge. Without it, the mesh is a coarse start for an adaptive run.</param>
    /// <param name="order">
    /// The degree of the cells' polynomials, from 4 to 8. They are the geometry from then on.
    /// </param>
    /// <param name="cancellationToken">Ends Gmsh.</param>
    /// <exception cref="InvalidDataException">Gmsh cannot read or mesh the file.</exception>
    /// <exception cref="InvalidOperationException">Gmsh is not installed.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static Mesh FromCad(
        string path,
        double? size = null,
        int order = 4,
        CancellationToken cancellationToken = default
    ) => new CadMesher(path, size, order, new GmshProcess("gmsh", cancellationToken)).Mesh();
}
