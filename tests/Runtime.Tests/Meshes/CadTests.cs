using FormCompiler;
using FormCompiler.Meshes;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

/// <summary>Mesh.FromCad. What needs Gmsh is skipped without it, unless FORMCOMPILER_GMSH is "required".</summary>
public class CadTests : MeshFiles
{
    private const string DrilledBlock = """
        SetFactory("OpenCASCADE");
        Box(1) = {0, 0, 0, 2, 1, 1};
        Cylinder(2) = {1, 0.5, -1, 0, 0, 3, 0.25};
        BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};

        """;

    private const string Peg = "Box(4) = {2, 0.25, 0.25, 1, 0.5, 0.5};\n";
    private const double BlockVolume = 2 - Math.PI / 16;

    [Test]
    public void SolidsThatTouchAreJoinedAndFacesAreNumbered([Values("step", "brep", "geo")] string format)
    {
        RequireGmsh();
        var script = Write(DrilledBlock + Peg, "model.geo");
        var path = Path.Combine(
            Folder,
            $"-a \"b\"; $(c) é.{format}".Replace('"', OperatingSystem.IsWindows() ? '_' : '"')
        );
        var saved = Path.Combine(Folder, $"saved.{format}");
        if (format != "geo")
        {
            Assert.That(new GmshProcess("gmsh", default).Run(Folder, [script, "-0", "-o", saved]), Is.Null);
        }

        File.Copy(format == "geo" ? script : saved, path);
        var mesh = Mesh.FromCad(path);
        Assert.That(mesh.MapOrder, Is.EqualTo(4));
        Assert.That(mesh.Notes, Is.Empty);
        Assert.That(ConnectedParts.Of(mesh).Count, Is.EqualTo(1));
        Assert.That(
            mesh.CellRegions.Select(solid => solid.Measure).Order(),
            Is.EqualTo(new[] { 0.25, BlockVolume }).Within(1e-5)
        );
        Assert.That(mesh.FacetRegions, Has.Count.EqualTo(13));
        Assert.That(mesh.FacetRegions.Select(face => face.Measure), Has.One.EqualTo(Math.PI / 2).Within(1e-4));

        // Each face's number is on the picture, but for the one between the solids.
        var picture = Path.Combine(Folder, "faces.svg");
        mesh.SavePicture(picture);
        var svg = File.ReadAllText(picture);
        var hidden = mesh.FacetRegions.Single(face => !svg.Contains($">{face.Tag}<", StringComparison.Ordinal));
        Assert.That(svg, Does.Contain($"{hidden.Tag} is hidden, near (2, "));
    }

    // The figures of the manual's table on accuracy.
    [TestCase(4, 4e-5)]
    [TestCase(6, 8e-7)]
    public void TheCellsLieNearTheSurface(int order, double greatestGap)
    {
        RequireGmsh();
        var mesh = Mesh.FromCad(
            Write("SetFactory(\"OpenCASCADE\"); Torus(1) = {0, 0, 0, 2, 1};", "ring.geo"),
            order: order
        );
        var torus = Shape.Torus(default, (0, 0, 1), 2, 1);
        var rule = FormCompiler.Elements.Quadrature.Simplex(2, 10);
        var gap = mesh.SidesIn(Region.Boundary)
            .Max(side =>
                rule.OnFacet(side % 4)
                    .Points.Chunk(3)
                    .Max(point => torus.GapFrom(mesh.MapOf(side / 4).ToPhysical(point)).Length)
            );
        Assert.That(gap, Is.InRange(greatestGap / 3, greatestGap));
    }

    [Test]
    public void TheLooseFacesOfIgesBecomeASolid()
    {
        RequireGmsh();
        var path = Write(Unpacked(Fixture("drilled-block.igs.gz")), "block.IGS");
        Assert.That(Mesh.FromCad(path).CellRegions.Single().Measure, Is.EqualTo(BlockVolume).Within(1e-5));
    }

    [Test]
    public void AScriptKeepsItsPhysicalGroups()
    {
        RequireGmsh();
        const string Groups =
            "Physical Volume(\"block\", 7) = {3};\n"
            + "Physical Surface(\"end\", 1) = Surface In BoundingBox{-1, -1, -1, 0.1, 2, 2};\n";
        Assert.That(
            Regions(Mesh.FromCad(Write(DrilledBlock + Groups, "a.geo"), size: 0.4)),
            Does.StartWith("\"block\" (7): 1.80365 | \"end\" (1): 1 |")
        );

        const string Divided = "Physical Surface(\"end\") = Surface In BoundingBox{1.9, -1, -1, 2.1, 2, 2};\n";
        AssertRefused<InvalidDataException>(
            () => Mesh.FromCad(Write(DrilledBlock + Peg + Divided, "b.geo")),
            "\"end\"",
            "BooleanFragments"
        );
    }

    [Test]
    public void GmshsErrorsAreQuoted()
    {
        RequireGmsh();
        AssertRefused<InvalidDataException>(() => Mesh.FromCad(Write("Box(1", "bad.geo")), "bad.geo", "syntax error");
        AssertRefused<InvalidDataException>(() => Mesh.FromCad(Write("Box(1", "bad.step")), "bad.step", "Gmsh says");
        AssertRefused<InvalidDataException>(() => Mesh.FromCad(Write("", "void.geo")), "void.geo", "neither solids");
    }

    [Test]
    public void CancellingEndsGmsh()
    {
        RequireGmsh();
        var script = Write("For k In {1:100000}\nPrintf(\"%g\", k) > \"beat.txt\";\nSleep 0.01;\nEndFor\n", "slow.geo");
        var beat = Path.Combine(Folder, "beat.txt");
        using var source = new CancellationTokenSource();
        var run = Task.Run(() => Mesh.FromCad(script, cancellationToken: source.Token));
        SpinWait.SpinUntil(() => File.Exists(beat) || run.IsCompleted);
        source.Cancel();
        Assert.That(() => run.GetAwaiter().GetResult(), Throws.InstanceOf<OperationCanceledException>());

        File.Delete(beat);
        Thread.Sleep(200);
        Assert.That(beat, Does.Not.Exist);
    }

    [Test]
    public void MistakesAreNamedBeforeAnythingRuns()
    {
        var script = Write(DrilledBlock, "a.geo");
        AssertRefused<InvalidOperationException>(
            () => new CadMesher(script, null, 4, new GmshProcess("no-gmsh", default)).Mesh(),
            "PATH",
            "apt install gmsh"
        );
        AssertRefused<ArgumentException>(() => Mesh.FromCad(Write("", "a.msh")), "Mesh.Load");
        AssertRefused<ArgumentException>(() => Mesh.FromCad(script, size: 0), "positive");
        AssertRefused<ArgumentException>(() => Mesh.FromCad(script, order: 2), "from 4 to 8");
        AssertRefused<FileNotFoundException>(() => Mesh.FromCad("absent.step"), "absent.step");
    }

    private static byte[] Unpacked(string path) => [.. FormCompiler.Meshes.Reading.FileContent.Read(path)];

    private void RequireGmsh()
    {
        try
        {
            new GmshProcess("gmsh", default).Run(Folder, ["-version"]);
        }
        catch (InvalidOperationException error)
            when (Environment.GetEnvironmentVariable("FORMCOMPILER_GMSH") != "required")
        {
            Assert.Ignore(error.Message);
        }
    }
}
