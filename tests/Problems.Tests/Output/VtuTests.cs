using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using FormCompiler;
using FormCompiler.Meshes;
using FormCompiler.Output;

namespace Problems.Tests.Output;

internal sealed class VtuTests : FileTests
{
    // The parametric coordinates that VTK 9.1 gives for its cells, times the degree.
    [TestCase(1, 3, "0 3 1 2")]
    [TestCase(2, 5, "00 50 05 10 20 30 40 41 32 23 14 04 03 02 01 11 31 13 21 22 12")]
    [TestCase(
        3,
        5,
        "000 500 050 005 "
            + "100 200 300 400 410 320 230 140 040 030 020 010 001 002 003 004 401 302 203 104 041 032 023 014 "
            + "101 301 103 201 202 102 131 113 311 122 212 221 011 013 031 012 022 021 110 130 310 120 220 210 "
            + "111 211 121 112"
    )]
    public void NodesAreInTheOrderOfVtk(int dimension, int degree, string expected) =>
        Assert.That(
            string.Join(' ', LagrangeNodes.Of(dimension, degree).Select(node => string.Concat(node[1..]))),
            Is.EqualTo(expected)
        );

    [Test]
    public void EveryFamilyHasItsExactValuesAtThePoints()
    {
        var file = XDocument.Load(Saved("a.vtu", new AllFamilies().Solve(Samples.Regions(2)).SaveVtu));
        var points = Read<double>(file, "Points").Chunk(3).Select(point => (X: point[0], Y: point[1])).ToArray();
        void Expect(string name, Func<double, double, double[]> exact) =>
            Assert.That(
                Read<double>(file, name),
                Is.EqualTo(points.SelectMany(point => exact(point.X, point.Y)).ToArray()).Within(1e-10),
                name
            );

        Expect("u", (x, y) => [x * x * y + y]);
        Expect("q", (x, y) => [x * x + y, x * y, 0]);
        Expect("e", (x, y) => [1 - y * y, x * y, 0]);
        Expect("s", (x, y) => [x, 2 * y, 0, 3, x - y, 0, 0, 0, 0]);
        Assert.That(Read<double>(file, "r"), Has.Length.EqualTo(16).And.All.EqualTo(2.5).Within(1e-12));
        var jumps = Read<double>(file, "d")
            .Zip(points)
            .Where(pair => pair.Second.X == 0.5)
            .Select(pair => Math.Round(pair.First - pair.Second.Y, 9));
        Assert.That(jumps.Distinct(), Is.EquivalentTo(new[] { 0.0, 1.0 }));
    }

    [Test]
    public void ContinuousFieldsSharePointsButNotAcrossASeam()
    {
        var solution = Membrane.Clamped().Solve(Mesh.UnitSquare(3, 3).WithPeriodicBoundary("left", "right"));
        var file = XDocument.Load(Saved("a.vtu", solution.SaveVtu));
        var heights = Read<double>(file, "Points").Chunk(3).Select(point => point[1] * (1 - point[1]) / 2).ToArray();
        Assert.That(Read<double>(file, "u"), Has.Length.EqualTo(7 * 7).And.EqualTo(heights).Within(1e-12));
    }

    [Test]
    public void AResultHasItsIndicatorsRegionsAndVerdict()
    {
        var result = Samples.Run(1e-12, new AdaptiveOptions { MaxLevels = 1 });
        var file = XDocument.Load(Saved("a.vtu", result.SaveVtu));
        Assert.That(Read<double>(file, "error indicator"), Is.EqualTo(result.Indicators));
        Assert.That(Read<double>(file, "dual u").Max(), Is.EqualTo(0.0737).Within(1e-3));
        Assert.That(Read<double>(file, "is converged"), Is.EqualTo(new[] { 0.0 }));
        Assert.That(Read<byte>(file, $"region 2: {Samples.AwkwardName}").Count(flag => flag == 1), Is.EqualTo(8));
        Assert.That(Read<int>(file, "region tag").Distinct(), Is.EquivalentTo(new[] { 0, 2, 70 }));
    }

    [Test]
    public void ArraysOfSeveralBlocksAreWhole()
    {
        var file = XDocument.Load(Saved("a.vtu", Mesh.UnitInterval(1 << 17).SaveVtu));
        Assert.That(Read<int>(file, "offsets").SequenceEqual(Enumerable.Range(1, 1 << 17).Select(cell => 2 * cell)));
    }

    [Test]
    public void ASeriesOfLevelsHasTheirSolutionsOnlyDuringTheRun()
    {
        var series = new VtuSeries(Path.Combine(Folder, "a&b.pvd"));
        var result = Samples.Run(1e-12, new AdaptiveOptions { MaxLevels = 2, Progress = series.Add });
        series.Add(result.Levels[0]);
        var steps = XDocument
            .Load(Path.Combine(Folder, "a&b.pvd"))
            .Descendants("DataSet")
            .Select(step => XDocument.Load(Path.Combine(Folder, (string)step.Attribute("file"))))
            .ToArray();
        Assert.That(steps.Select(step => Find(step, "u") is not null), Is.EqualTo(new[] { true, true, false }));
        Assert.That(Read<double>(steps[1], "error indicator"), Is.EqualTo(result.Indicators));
    }

    [Test]
    public void TimeMustAdvance()
    {
        var series = new VtuSeries(Path.Combine(Folder, "a.pvd"));
        var solution = Membrane.Clamped().Solve(Samples.Regions(2));
        series.Add(solution, -0.5);
        Assert.Throws<ArgumentOutOfRangeException>(() => series.Add(solution, -0.5));
        Assert.That(
            (string)XDocument.Load(Path.Combine(Folder, "a.pvd")).Descendants("DataSet").Single().Attribute("timestep"),
            Is.EqualTo("-0.5")
        );
    }

    private static XElement? Find(XDocument file, string name) =>
        file.Descendants("DataArray").SingleOrDefault(array => (string)array.Attribute("Name") == name);

    private static T[] Read<T>(XDocument file, string name)
        where T : unmanaged
    {
        // The header is three 64-bit numbers, of which the first counts the blocks, and then the length of each block.
        // Base 64 has four characters for every three bytes.
        var text = Find(file, name).Value;
        var blockCount = BitConverter.ToInt32(Convert.FromBase64String(text[..12]));
        var headerCharacters = (sizeof(long) * (3 + blockCount) + 2) / 3 * 4;
        var header = MemoryMarshal.Cast<byte, long>(Convert.FromBase64String(text[..headerCharacters]));
        var blocks = Convert.FromBase64String(text[headerCharacters..]);

        using var bytes = new MemoryStream();
        var start = 0;
        foreach (var length in header[3..])
        {
            using var block = new ZLibStream(new MemoryStream(blocks, start, (int)length), CompressionMode.Decompress);
            block.CopyTo(bytes);
            start += (int)length;
        }

        return MemoryMarshal.Cast<byte, T>(bytes.ToArray()).ToArray();
    }
}
