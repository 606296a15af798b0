using System.Text;
using FormCompiler;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class GmshTests : MeshFiles
{
    [Test]
    public void EverySaveOptionGivesTheSameRegions(
        [Values("41", "41-binary-partitioned", "40-parametric", "22-partition-groups", "22-binary-quadratic")]
            string options
    )
    {
        var mesh = Mesh.Load(Fixture($"blocks-{options}.msh"));
        static IEnumerable<(int, string, double)> Summary(IEnumerable<MeshRegion> regions) =>
            regions.Select(region => (region.Tag, region.Name, Math.Round(region.Measure, 10)));
        Assert.That(
            Summary(mesh.CellRegions),
            Is.EqualTo(new[] { (1, "côté gauche", 1.0), (2_000_000_000, "all", 2.0) })
        );
        Assert.That(
            Summary(mesh.FacetRegions),
            Is.EqualTo(new[] { (-4, "negative", 1.0), (1, "interface", 1.0), (7, null, 2.0), (9, "both", 2.0) })
        );
        Assert.That((Volume(mesh), Surface(mesh)), Is.EqualTo((2.0, 10.0)).Within(1e-12));
        Assert.That(VerticesOf(mesh, "interface").Select(p => p.X), Is.Not.Empty.And.All.EqualTo(1));
        Assert.That(mesh.HasCurvedCells, Is.False, "Further nodes on straight edges curve nothing.");
        Assert.That(mesh.CurveRegions.Named("edge").Measure, Is.EqualTo(1).Within(1e-12));
        Assert.That(mesh.Notes, Has.None.Contains("partition"));
    }

    [Test]
    public void BinaryFilesComeInEitherByteOrderAndWidth(
        [Values("4", "4.1")] string version,
        [Values(4, 8)] int width,
        [Values] bool bigEndian
    )
    {
        var bytes = new List<byte>();
        var isVersion40 = version == "4";
        void Text(string text) => bytes.AddRange(Encoding.ASCII.GetBytes(text));
        void Put(IEnumerable<byte[]> numbers) =>
            bytes.AddRange(numbers.SelectMany(number => bigEndian ? number.AsEnumerable().Reverse() : number));
        void Ints(params int[] values) => Put(values.Select(BitConverter.GetBytes));
        void Sizes(params int[] values) => Put(values.Select(value => BitConverter.GetBytes((long)value)[..width]));
        void Reals(params double[] values) => Put(values.Select(BitConverter.GetBytes));
        Action<int[]> labels = isVersion40 ? Ints : Sizes;

        // One line between two nodes, each in a block of its own.
        Text($"$MeshFormat\n{version} 1 {width}\n");
        Ints(1);
        Text("\n$EndMeshFormat\n$Nodes\n");
        Sizes(isVersion40 ? [2, 2] : [2, 2, 10, 13]);
        foreach (var node in new[] { 13, 10 })
        {
            Ints(isVersion40 ? [node, 0, 0] : [0, node, 0]);
            Sizes(1);
            labels([node]);
            Reals(node / 4.0, 0, 0);
        }

        Text("\n$EndNodes\n$Elements\n");
        Sizes(isVersion40 ? [1, 1] : [1, 1, 1, 1]);
        Ints(1, 1, 1);
        Sizes(1);
        labels([1, 10, 13]);
        Text("\n$EndElements\n");
        Assert.That(Vertices(Mesh.Load(Write([.. bytes]))), Is.EqualTo(new Point[] { new(3.25), new(2.5) }));
    }

    [Test]
    public void UnknownSectionsAndOtherPlanesAreNoObstacle()
    {
        AssertIsTheSquare(
            Mesh.Load(Write("$Comments\n$Nodes is below\n$EndComments\n" + Gmsh + "$NodeData\n1\n$EndNodeData\n"))
        );
        var lifted = Mesh.Load(Write(Gmsh.Replace(" 0\n", " 2.5\n")));
        AssertIsTheSquare(lifted);
        Assert.That(lifted.Notes, Has.One.Contains("z = 2.5"));
    }

    [Test]
    public void WhatIsLeftOutIsNoted()
    {
        var mesh = Mesh.Load(Write(Gmsh.Replace("5 1 40 20", "6 1 30 20")));
        Assert.That(mesh.FacetRegions, Is.Empty);
        Assert.That(mesh.Notes, Has.One.Contains("not facets of any cell").And.One.Contains("côté droit"));
    }

    [TestCase(
        "3 2 2 4 1 10 30 40",
        "3 39 2 4 1 10 30 40 20 10 10 10 10 10 10 10 10",
        "quadrilaterals of an order above 2"
    )]
    [TestCase("3 2 2 4 1 10 30 40", "3 5 2 4 1 10 30 40 20 10 30 40 20", "element 3, at")]
    [TestCase("3 2 2 4", "3 999 2 4", "line 20")]
    [TestCase("30 0 1.0 0", "30 0 1.0 0.5", "surface in 3D")]
    [TestCase("30 0 1.0 0", "30 0.5 0.5 0", "triangle 3, at (0.5, 0.5), is degenerate")]
    [TestCase("30 0 1.0 0", "30 2 1.0 0", "triangle 2 and triangle 3 overlap")]
    [TestCase("30 0 1.0 0", "30 0 nan 0", "finite")]
    [TestCase("30 0 1.0 0", "30 0 1,0 0", "line 14, in $Nodes, a number with a decimal point")]
    [TestCase("30 0 1.0 0", "20 0 1.0 0", "node 20 is defined twice")]
    [TestCase("10 30 40", "10 31 40", "element 3 has node 31, which is out of range")]
    [TestCase("$Nodes\n5", "$Nodes\n2000000000", "announces 2000000000 nodes")]
    [TestCase("$Elements\n3", "$Elements\n2", "$EndElements was expected")]
    [TestCase("30 40\n$EndElements\n", "3", "cut short")]
    [TestCase("2.2 0 8", "3 0 8", "version 3")]
    public void FaultsAreRefusedWithTheFileAndThePlace(string good, string bad, string phrase) =>
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write(Gmsh.Replace(good, bad))), "sample.dat", phrase);
}
