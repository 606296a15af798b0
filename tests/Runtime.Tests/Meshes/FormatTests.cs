using FormCompiler;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

/// <summary>The engineers' formats. tests/readers/check_formats.py tries them on the files of other programs.</summary>
public class FormatTests : MeshFiles
{
    [TestCase(
        "abaqus",
        "\"A.Solid\" (1): 1, \"B.Solid\" (2): 1, \"A\" (3): 1, \"B\" (4): 1 | \"côté droit\" (1): 1, \"Skin\" (2): 6, "
            + "\"A.Base\" (3): 1, \"B.Base\" (4): 1 |  | \"Pin\" (3): 1"
    )]
    [TestCase("nastran", "3: 1, 4: 1 | \"côté droit\" (5): 1 | 6: 1")]
    [TestCase("vtk", "3: 1, 4: 0.5 | 5: 1")]
    [TestCase("vtu", "3: 1, 4: 0.5 | 5: 1")]
    [TestCase("unv", "\"property 3\" (3): 0.833333 | \"property 5\" (1): 1, \"côté droit\" (5): 1 |  | \"tip\" (6): 1")]
    [TestCase("medit", "0: 2 | 5: 2")]
    [TestCase("comsol", "1: 0.833333 | 1: 1, \"côté droit\" (2): 1")]
    public void EachSampleHasItsRegions(string format, string regions)
    {
        var mesh = Mesh.Load(Write(Sample(format)));
        Assert.That(Regions(mesh), Is.EqualTo(regions));
        Assert.That(Regions(mesh.Refine()), Is.EqualTo(regions));
    }

    // make_pair.py wrote these: a cube, and a prism that leans on its side x = 1.
    [TestCase("pair.exo", "\"cube\" (1): 1, 2: 0.5 | 7: 1.5, \"node set 7\" (1): 1 |  | \"tip\" (8): 1")]
    [TestCase("pair-hdf5.exo", "\"cube\" (1): 1, 2: 0.5 | 7: 1.5, \"node set 7\" (1): 1 |  | \"tip\" (8): 1")]
    [TestCase("pair.med", "\"all\" (1): 1.5, \"cube\" (2): 1")]
    [TestCase("pair.vtk", "1: 1, 2: 0.5")]
    [TestCase("pair.vtu", "1: 1, 2: 0.5")]
    public void EachBinaryFileHasItsRegions(string name, string regions)
    {
        var mesh = Mesh.Load(Fixture(name));
        Assert.That(Regions(mesh).Split(", "), Is.EqualTo(regions.Split(", ")));
        Assert.That(mesh.Notes.Single(), Does.Contain("1 hexahedra").And.Contain("split into 9 tetrahedra"));
    }

    [Test]
    public void AbaqusPutsInstancesAndFacesInTheirPlaces()
    {
        var mesh = Mesh.Load(Write(TextSamples.Abaqus));
        Assert.That(mesh.Vertex(mesh.Data.PointGroups.Single().Members.Single()), Is.EqualTo(new Point(2, 1, 1)));
        Assert.That(VerticesOf(mesh, "côté droit").Select(vertex => vertex.X), Is.All.EqualTo(1));
    }

    [TestCase("abaqus", "C3D8R", "C3D20", "20 nodes of C3D20")]
    [TestCase("abaqus", "C3D8R", "U1", "type U1")]
    [TestCase("abaqus", "5, 6, 7, 8\n", "5, 6, 7, 9\n", "line 20", "node 9")]
    [TestCase("abaqus", "*System", "*Ngen", "*NGEN")]
    [TestCase("abaqus", "_side_s4, S4", "_side_s4, S7", "no face \"S7\"")]
    [TestCase("abaqus", "B.Solid", "B.Liquid", "no element set")]
    [TestCase("nastran", "+A      7", "+B      7", "continuation")]
    [TestCase("nastran", "GRID,7,,", "GRID 7 1 ", "line 19")]
    [TestCase("nastran", "CORD2C,7,,", "CORD2C,7,7,", "rests on itself")]
    [TestCase("nastran", "GRID,9,", "GRID,10,", "grid 9")]
    [TestCase("nastran", "CPYRAM,2", "=,*1", "replication")]
    [TestCase("vtk", "8 5 3", "8 42 3", "type 42")]
    [TestCase("vtk", "UNSTRUCTURED_GRID", "STRUCTURED_POINTS", "STRUCTURED_POINTS")]
    [TestCase("vtu", "byte_order", "compressor=\"vtkLZ4DataCompressor\" byte_order", "vtkLZ4DataCompressor")]
    [TestCase("unv", "2        42", "2        43X", "whole number")]
    [TestCase("medit", "Vertices 4", "Vertices 4000", "announces 4000")]
    [TestCase("comsol", "4 # version", "9 # version", "version 9")]
    public void AFaultIsNamed(string format, string text, string replacement, params string[] phrases)
    {
        Assert.That(Sample(format), Does.Contain(text));
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(Sample(format).Replace(text, replacement, StringComparison.Ordinal))),
            phrases
        );
    }

    [Test]
    public void IncludesStayInTheFolder([Values("*Include, input={0}", "BEGIN BULK\nINCLUDE '{0}'")] string template)
    {
        var sample = template[0] == '*' ? TextSamples.Abaqus : TextSamples.Nastran.Split("BEGIN BULK\n")[1];
        Directory.CreateDirectory(Path.Combine(Folder, "deck", "parts"));
        var outside = Write(sample, "outside.txt");
        Write(sample, Path.Combine("deck", "parts", "inside.txt"));
        Mesh Load(string name) =>
            Mesh.Load(Write(template.Replace("{0}", name, StringComparison.Ordinal), Path.Combine("deck", "main.txt")));

        Assert.That(Volume(Load(@"parts\inside.txt")), Is.EqualTo(2).Within(1e-14));
        AssertRefused<InvalidDataException>(() => Load("../outside.txt"), "leaves the file's folder");
        AssertRefused<InvalidDataException>(() => Load(outside), "leaves the file's folder");
        AssertRefused<InvalidDataException>(() => Load("absent.txt"), "absent.txt", "missing");
        AssertRefused<InvalidDataException>(() => Load("main.txt"), "includes itself");
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateSymbolicLink(Path.Combine(Folder, "deck", "link"), Folder);
            AssertRefused<InvalidDataException>(() => Load("link/outside.txt"), "is a link");
        }
    }

    [Test]
    public void IncludesThatMultiplyAreRefused()
    {
        for (var level = 0; level < 10; level++)
        {
            Write(string.Concat(Enumerable.Repeat($"*Include, input={level + 1}.inp\n", 10)), $"{level}.inp");
        }

        Write("** Nothing", "10.inp");
        AssertRefused<InvalidDataException>(() => Mesh.Load(Path.Combine(Folder, "0.inp")), "expand to more than");
    }

    [Test]
    public void GmshOfVersion20HasNamesWithoutADimension()
    {
        var mesh = Mesh.Load(
            Write(
                Gmsh.Replace("2.2 0", "2 0", StringComparison.Ordinal)
                    .Replace("1 5 \"", "5 \"", StringComparison.Ordinal)
            )
        );
        AssertIsTheSquare(mesh);
        Assert.That(mesh.FacetRegions.Single().Name, Is.EqualTo("côté droit"));
    }

    [Test]
    public void OnePartitionOfGmsh2IsNoted() =>
        Assert.That(
            Mesh.Load(Write(Gmsh.Replace("2 2 2 3 1", "2 2 4 3 1 1 2", StringComparison.Ordinal))).Notes.Single(),
            Does.Contain("only partition 2")
        );

    [Test]
    public void AHyperslabTakesItsPartOfAnArray()
    {
        const string Slab = """
            <DataItem ItemType="HyperSlab" Dimensions="2 3">
            <DataItem Dimensions="3 2">1 0 2 1 2 3</DataItem>
            <DataItem Dimensions="4 3">9 9 9 0 1 3 9 9 9 0 2 3</DataItem>
            </DataItem>
            """;
        var text = Xdmf.Replace(
            "<DataItem Dimensions=\"2 3\" Format=\"XML\">0 1 3 0 2 3</DataItem>",
            Slab,
            StringComparison.Ordinal
        );
        Assert.That(text, Does.Contain("HyperSlab"));
        AssertIsTheSquare(Mesh.Load(Write(text)));
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(text.Replace("1 0 2 1 2 3", "1 0 3 1 2 3", StringComparison.Ordinal))),
            "hyperslab"
        );
    }

    [Test]
    public void PointsAndCurvesFollowTheMesh()
    {
        var cube = Mesh.UnitCube(2, 2, 2);
        var mesh = new Mesh(
            cube.Data with
            {
                PointGroups = [new(1, "ends", [0, 2])],
                CurveGroups = [new(1, "rim", [0, 1, 1, 2])],
            }
        );
        var changed = mesh.Refine(point => point.X < 0.1).WithPeriodicBoundary("bottom", "top").Refine();
        Assert.That(
            changed.Data.PointGroups[0].Members.Select(changed.Vertex),
            Is.EquivalentTo(new Point[] { (0, 0), (1, 0) })
        );
        Assert.That(changed.CurveRegions[0].Measure, Is.EqualTo(1).Within(1e-14));
        Assert.That(changed.CurveRegions[0].Count, Is.GreaterThan(4));

        var half = changed.WithoutCells(point => point.X > 0.5);
        Assert.That(half.PointRegions[0].Count, Is.EqualTo(1));
        Assert.That(half.CurveRegions[0].Measure, Is.EqualTo(0.5).Within(1e-14));
        AssertRefused<ArgumentException>(() => mesh.SidesIn("rim"), "is a curve region");
    }
}
