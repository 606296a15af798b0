using FormCompiler;
using PureHDF;
using PureHDF.Filters;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class XmlFormatTests : MeshFiles
{
    private const string HeavyXdmf = """
        <!DOCTYPE Xdmf [<!ENTITY heavy "C:\elsewhere\data.h5">]>
        <Xdmf><Domain><Grid>
          <Geometry Type="XY"><DataItem Dimensions="4 2" Format="HDF">&heavy;:/mesh/points</DataItem></Geometry>
          <Topology Type="Mixed"><DataItem Format="HDF">data.h5:/mesh/cells</DataItem></Topology>
          <Attribute Name="gmsh:geometrical" Center="Cell"><DataItem>1 1 1</DataItem></Attribute>
          <Attribute Name="pressure" Center="Cell"><DataItem DataType="Float">1 2 3</DataItem></Attribute>
          <Attribute Name="gmsh:physical" Center="Cell"><DataItem Format="HDF">data.h5:/tags</DataItem></Attribute>
        </Grid></Domain></Xdmf>
        """;

    [Test]
    public void XdmfReadsMixedCellsFromCompressedHdf5()
    {
        WriteHdf5(new ushort[] { 3, 5, 4 });
        AssertIsTheSquare(Mesh.Load(Write(HeavyXdmf)));
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(HeavyXdmf.Replace("/tags", "/other"))),
            "sample.dat",
            "/other of data.h5"
        );
        AssertRefused<InvalidDataException>(() => Mesh.Load(Path.Combine(Folder, "data.h5")), "Load the XDMF file");
        Write(File.ReadAllBytes(Path.Combine(Folder, "data.h5"))[..100], "data.h5");
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(HeavyXdmf)), "sample.dat", "data.h5 cannot be read");

        File.Delete(Path.Combine(Folder, "data.h5"));
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(HeavyXdmf)), "is missing");
    }

    [Test]
    public void AnHdf5DatasetThatUnpacksTooFarIsRefused()
    {
        WriteHdf5(new long[8_100_000]);
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(HeavyXdmf)),
            "would unpack to more than 64,000,000 bytes"
        );
    }

    [Test]
    public void ExternalEntitiesAreNeverRead()
    {
        var tags = new Uri(Write("3 4", "tags.txt"));
        var text = Xdmf.Replace("[]>", $"[<!ENTITY tags SYSTEM \"{tags}\">]>").Replace(">3 4<", ">&tags;<");
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(text)), "announces 2 numbers but holds 0");
    }

    [Test]
    public void RunawayEntitiesAndNestingAreRefused()
    {
        var doublings = Enumerable.Range(1, 30).Select(k => $"<!ENTITY e{k} \"&e{k - 1};&e{k - 1};\">");
        var entities = $"<!ENTITY e0 \"{new string('0', 1000)}\">{string.Concat(doublings)}";
        var expanding = Xdmf.Replace("[]>", $"[{entities}]>").Replace(">3 4<", ">&e30;<");
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(expanding)), "MaxCharactersFromEntities");

        var deep = "<Xdmf>" + string.Concat(Enumerable.Repeat("<Grid>", 100_000));
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(deep)), "nested");

        var wide = Xdmf.Replace("</Domain>", string.Concat(Enumerable.Repeat("<Grid/>", 300)) + "</Domain>");
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(wide)), "256 grids");
    }

    [Test]
    public void DolfinRegionFilesBesideTheMeshAreRead([Values] bool facetsAreSorted)
    {
        var square = Mesh.UnitSquare(3, 3);
        var cells = square.Cells.Chunk(3).ToArray();
        var edgesAsMet = cells
            .SelectMany(cell => new (int From, int To)[] { (cell[1], cell[2]), (cell[0], cell[2]), (cell[0], cell[1]) })
            .Distinct();
        var edges = facetsAreSorted ? edgesAsMet.Order() : edgesAsMet;
        var edgeTags = edges.Select(edge => square.Vertex(edge.From).X == 1 && square.Vertex(edge.To).X == 1 ? 5 : 0);
        var cellFile = WriteDolfinTags("square_physical_region.xml", dimension: 2, [3, .. new int[17]]);
        var facetFile = WriteDolfinTags("square_facet_region.xml", dimension: 1, [.. edgeTags]);
        var body =
            DolfinList("vertices", "", Vertices(square), p => FormattableString.Invariant($"x='{p.X}' y='{p.Y}'"))
            + DolfinList("cells", "", cells, v => $"v0='{v[0]}' v1='{v[1]}' v2='{v[2]}'");

        var mesh = Mesh.Load(Write($"<dolfin><mesh celltype='triangle'>{body}</mesh></dolfin>", "square.xml"));
        Assert.That(mesh.FacetsIn(5), Is.EqualTo(square.FacetsIn("right")));
        Assert.That(mesh.CellsIn(3), Is.EqualTo(new[] { 0 }));
        AssertRefused<InvalidDataException>(() => Mesh.Load(facetFile), "WithRegionsFrom");
        AssertRefused<InvalidDataException>(
            () => Mesh.UnitSquare(2, 2).WithRegionsFrom(facetFile),
            "values for 33 facets, but the mesh has 16"
        );
        AssertRefused<InvalidDataException>(() => mesh.Refine().WithRegionsFrom(cellFile), "before refining");
    }

    [Test]
    public void RegionsFromAnotherFileAreMatchedByPosition([Values("gmsh", "xdmf", "dolfin")] string format)
    {
        AssertIsTheSquare(Shuffled(Mesh.UnitSquare(1, 1), seed: 3).WithRegionsFrom(Write(Sample(format))));
        AssertRefused<InvalidDataException>(
            () => Mesh.UnitSquare(2, 2).WithRegionsFrom(Write(Sample(format))),
            "sample.dat",
            "is not a cell of the mesh"
        );
    }

    [TestCase("xdmf", "0 2 3<", "0 2 4<", "triangle 1 has vertex 4, which is out of range")]
    [TestCase("xdmf", "0 2 3<", "0 2<", "line 9, a <DataItem> announces 6 numbers but holds 5")]
    [TestCase("xdmf", "\"Triangle\" NumberOfElements=\"2\"", "\"Wedge\"", "element 0, at")]
    [TestCase("xdmf", "\"Triangle\"", "\"3DRectMesh\"", "not supported")]
    [TestCase("xdmf", "\"XY\"", "\"XYZ\"", "do not fit")]
    [TestCase("xdmf", "\"XY\"", "\"XY\" Reference=\"/Xdmf/Domain/Grid/Geometry\"", "leads nowhere")]
    [TestCase("xdmf", "</Domain></Xdmf>", "", "cut short")]
    [TestCase("dolfin", "v1=\"2\"", "v1=\"9\"", "triangle 1 has vertex 9, which is out of range")]
    [TestCase("dolfin", "size=\"4\"", "size=\"2000000000\"", "line 3, <vertices> announces 2000000000")]
    [TestCase("dolfin", "size=\"4\"", "size=\"5\"", "without its entry 4")]
    [TestCase("dolfin", "\"triangle\"", "\"quadrilateral\"", "quadrilateral")]
    [TestCase("dolfin", "cell_index=\"1\"", "cell_index=\"2\"", "out of range")]
    [TestCase("dolfin", "value=\"4\"", "value=\"0.5\"", "not a tag")]
    [TestCase("dolfin", "dolfin", "svg", "root <svg>")]
    public void FaultsAreRefusedWithTheFileAndThePlace(string format, string good, string bad, string phrase) =>
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(Sample(format).Replace(good, bad))),
            "sample.dat",
            phrase
        );

    private static string DolfinList<T>(string name, string settings, T[] items, Func<T, string> settingsOf)
    {
        var entries = items.Select((item, index) => $"<entity index='{index}' {settingsOf(item)}/>");
        return $"<{name} {settings} size='{items.Length}'>{string.Concat(entries)}</{name}>";
    }

    private string WriteDolfinTags(string name, int dimension, int[] tags)
    {
        var list = DolfinList("mesh_function", $"dim='{dimension}'", tags, tag => $"value='{tag}'");
        return Write($"<dolfin>{list}</dolfin>", name);
    }

    /// <summary>Writes the data of <see cref="HeavyXdmf"/>: a triangle, a line and a triangle.</summary>
    private void WriteHdf5(Array tags)
    {
        var points = new float[,]
        {
            { 0, 0 },
            { 1, 0 },
            { 0, 1 },
            { 1, 1 },
        };
        long[] cells = [4, 0, 1, 3, 2, 2, 1, 3, 4, 0, 2, 3];
        var file = new H5File
        {
            ["mesh"] = new H5Group { ["points"] = points, ["cells"] = cells },
            ["tags"] = new H5Dataset(tags, chunks: [(uint)Math.Min(tags.Length, 100_000)]),
        };
        file.Write(Path.Combine(Folder, "data.h5"), new(Filters: [DeflateFilter.Id]));
    }
}
