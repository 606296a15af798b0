using System.Text;

namespace FormCompiler.Meshes.Reading;

/// <summary>Names the format of a file that cannot be read as a mesh, and says what to do with it.</summary>
internal static class ForeignFormats
{
    /// <summary>A file in an unknown format is quoted this far, so that its owner can recognise it.</summary>
    private const int QuotedBytes = 24;

    private const string Readable =
        "Gmsh, Abaqus, Nastran, VTK, UNV, MED, Exodus, COMSOL text, Medit, XDMF or DOLFIN XML";

    private static readonly Format[] Geometries =
    [
        new("a STEP file", ["ISO-10303-21"], ".step .stp"),
        new("an IGES file", [], ".iges .igs"),
        new("a BREP file", ["DBRep_DrawableShape", "CASCADE Topology"], ".brep .brp"),
        new("a .geo script", [], ".geo"),
    ];

    private static readonly Format[] Others =
    [
        new("an STL surface", ["solid "], ".stl"),
        new("a PLY surface", ["ply\n", "ply\r"], ".ply"),
        new("an OFF surface", ["OFF\n", "OFF\r"], ".off"),
        new("a Wavefront OBJ surface", [], ".obj"),
        new("a Gmsh file of version 1", ["$NOD"], ""),
        new("an LS-DYNA deck", ["*KEYWORD"], ".k .key .dyn"),
        new("an Ansys archive", ["/COM,", "/PREP7", "/BATCH"], ".cdb .rst"),
        new("a Fluent mesh", ["(0 ", "(1 ", "(2 "], ".cas"),
        new("a Gambit neutral file", ["CONTROL INFO"], ".neu"),
        new("an SU2 mesh", ["NDIME="], ".su2"),
        new("a Netgen mesh", ["mesh3d"], ".vol"),
        new("an MFEM mesh", ["MFEM "], ""),
        new("a Tecplot file", ["#!TDV", "TITLE", "VARIABLES"], ".plt .tec"),
        new("a CGNS file", [], ".cgns"),
        new("a binary Medit mesh", [], ".meshb"),
        new("a binary COMSOL file", [], ".mph .mphbin"),
        new("a binary Abaqus file", [], ".odb .cae"),
        new("a Nastran results file", [], ".op2 .xdb"),
        new("a TetGen or Triangle file", [], ".node .ele .poly"),
        new("an Elmer mesh", [], ".nodes .elements .header"),
        new("an OpenFOAM file", ["FoamFile", "/*-----"], ".foam"),
        new("a ZIP archive", ["PK\u0003\u0004"], ".zip"),
    ];

    /// <summary>Says what a file is, by how it starts or else by its extension.</summary>
    public static InvalidDataException Refusal(ReadOnlySpan<byte> start, string path)
    {
        if (start.IsEmpty)
        {
            return new("it is empty. Save or copy it again.");
        }

        if (start.StartsWith("version https://git-lfs"u8))
        {
            return new("it is a Git LFS pointer. Fetch the real file with git lfs pull.");
        }

        var text = Encoding.UTF8.GetString(start[..Math.Min(start.Length, QuotedBytes)]);
        Format[] all = [.. Geometries, .. Others];
        var format = Array.Find(all, known => known.Begins(text)) ?? Array.Find(all, known => known.Names(path));
        if (format is null)
        {
            return Unknown($"it starts with \"{FileContent.Excerpt(text)}\"");
        }

        return Geometries.Contains(format)
            ? new($"it is {format.Description}, which holds geometry and no mesh. Mesh it with Mesh.FromCad.")
            : Unread(format.Description);
    }

    public static InvalidDataException Unread(string description) =>
        new($"it is {description}, which is not read. Save the mesh as {Readable}.");

    public static InvalidDataException Unknown(string evidence) =>
        new($"{evidence}, and is not a {Readable} mesh. Save it as one of those.");

    private sealed record Format(string Description, string[] Beginnings, string Extensions)
    {
        public bool Begins(string text) =>
            Array.Exists(Beginnings, beginning => text.StartsWith(beginning, StringComparison.OrdinalIgnoreCase));

        public bool Names(string path) =>
            Extensions
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
    }
}
