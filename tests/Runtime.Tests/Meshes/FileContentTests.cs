using System.Text;
using FormCompiler;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

/// <summary>What holds for files of every format: encodings, packing, and damage.</summary>
public class FileContentTests : MeshFiles
{
    private static readonly Encoding[] Encodings =
    [
        Encoding.UTF8,
        Encoding.Latin1,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.UTF32,
    ];

    /// <summary>What a mutation puts in place of a digit.</summary>
    private static readonly string[] AwkwardNumbers =
    [
        "0",
        "1",
        "2",
        "3",
        "4",
        "-1",
        "15",
        "2147483647",
        "-2147483648",
        "99999999999999999999",
        "1e308",
        "1e-320",
        "nan",
        " ",
        "",
    ];

    [Test]
    [SetCulture("de-DE")]
    public void EncodingLineEndsPackingAndLocaleChangeNothing([Values("gmsh", "xdmf", "dolfin")] string format)
    {
        var expectedName = format == "gmsh" ? "côté droit" : null;
        foreach (var encoding in Encodings)
        {
            foreach (var lineEnd in new[] { "\n", "\r\n", "\r" })
            {
                var text = Sample(format).ReplaceLineEndings(lineEnd);
                byte[] content = [.. encoding.Preamble, .. encoding.GetBytes(text)];
                AssertIsTheSquare(Mesh.Load(Write(Gzip(content))));
                Assert.That(Mesh.Load(Write(content)).FacetRegions.Single().Name, Is.EqualTo(expectedName));
            }
        }
    }

    [Test]
    public void OtherContentIsRefused()
    {
        AssertRefused<InvalidDataException>(() => Mesh.Load(Write("")), "empty");
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Fixture("blocks.geo")),
            "blocks.geo",
            "mesh a .geo file first"
        );
        AssertRefused<InvalidDataException>(
            () => Mesh.Load(Write(Gzip(new byte[65_000_000]))),
            "would unpack to more than 64,000,000 bytes"
        );
        AssertRefused<FileNotFoundException>(() => Mesh.Load(Path.Combine(Folder, "absent.msh")), "absent.msh");
    }

    [Test]
    public void AFileCutAnywhereBeforeItsCellsEndIsRefused(
        [Values("blocks-41.msh", "blocks-22-binary-quadratic.msh")] string name
    )
    {
        var content = File.ReadAllBytes(Fixture(name));
        for (var length = content.Length - 2; length > 0; length -= 53)
        {
            AssertRefused<InvalidDataException>(() => Mesh.Load(Write(content[..length])), "sample.dat");
        }
    }

    [Test]
    public void MutatedFilesAreReadOrRefusedButNeverCrash(
        [Values(
            "gmsh",
            "xdmf",
            "dolfin",
            "gzip",
            "41",
            "41-binary-partitioned",
            "40-parametric",
            "22-partition-groups",
            "22-binary-quadratic"
        )]
            string sample
    )
    {
        var original = char.IsDigit(sample[0])
            ? File.ReadAllBytes(Fixture($"blocks-{sample}.msh"))
            : Encoding.UTF8.GetBytes(Sample(sample));
        var content = sample == "gzip" ? Gzip(original) : original;
        var random = new Random(original.Length);
        var trials = TestContext.Parameters.Get("Mutations", 300);
        var refused = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            var path = Write(Mutate(content, random));
            var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var mesh = trial % 4 == 0 ? Mesh.UnitSquare(1, 1).WithRegionsFrom(path) : Mesh.Load(path);
                Assert.That(Volume(mesh.Refine(new bool[mesh.CellCount]).Mesh), Is.Positive);
            }
            catch (InvalidDataException error) when (error.Message.Contains(path, StringComparison.Ordinal))
            {
                refused++;
            }

            var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
            Assert.That(allocated, Is.LessThan(10_000_000), $"mutation {trial}");
        }

        Assert.That(refused, Is.GreaterThan(trials / 4));
    }

    /// <summary>Damages the content in one place, and sometimes in more.</summary>
    private static byte[] Mutate(byte[] content, Random random)
    {
        var start = random.Next(content.Length);
        var other = random.Next(content.Length);
        var digit = Math.Max(0, Array.FindIndex(content, start, letter => char.IsAsciiDigit((char)letter)));
        var mutated = random.Next(6) switch
        {
            0 => Splice(content, start, 1, [(byte)random.Next(256)]),
            1 => [.. content[..start], .. content[other..]],
            2 => Splice(content, start, sizeof(int), BitConverter.GetBytes(random.Next(2) == 0 ? int.MaxValue : -1)),
            _ => Splice(content, digit, 1, Encoding.ASCII.GetBytes(AwkwardNumbers[random.Next(AwkwardNumbers.Length)])),
        };
        return random.Next(3) == 0 && mutated.Length > 0 ? Mutate(mutated, random) : mutated;
    }

    private static byte[] Splice(byte[] content, int start, int length, byte[] replacement) =>
        [.. content[..start], .. replacement, .. content.Skip(start + length)];
}
