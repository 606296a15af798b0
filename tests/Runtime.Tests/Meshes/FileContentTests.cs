using System.Text;
using FormCompiler;
using static Runtime.Tests.Meshes.MeshChecks;

namespace Runtime.Tests.Meshes;

public class FileContentTests : MeshFiles
{
    [Test]
    [SetCulture("de-DE")]
    public void EncodingLineEndsPackingAndLocaleChangeNothing([Values("gmsh", "xdmf", "dolfin")] string format)
    {
        foreach (
            var encoding in new[]
            {
                Encoding.UTF8,
                Encoding.Latin1,
                Encoding.Unicode,
                Encoding.BigEndianUnicode,
                Encoding.UTF32,
            }
        )
        {
            foreach (var lineEnd in new[] { "\n", "\r\n", "\r" })
            {
                byte[] content =
                [
                    .. encoding.Preamble,
                    .. encoding.GetBytes(Sample(format).ReplaceLineEndings(lineEnd)),
                ];
                AssertIsTheSquare(Mesh.Load(Write(Gzip(content))));
                Assert.That(
                    Mesh.Load(Write(content)).FacetRegions.Single().Name,
                    Is.EqualTo(format == "gmsh" ? "côté droit" : null)
                );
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
        var (random, refused, trials) = (new Random(original.Length), 0, TestContext.Parameters.Get("Mutations", 300));
        for (var trial = 0; trial < trials; trial++)
        {
            var path = Write(Mutate(sample == "gzip" ? Gzip(original) : original, random));
            var allocated = GC.GetAllocatedBytesForCurrentThread();
            try
            {
                var mesh = trial % 4 == 0 ? Mesh.UnitSquare(1, 1).WithRegionsFrom(path) : Mesh.Load(path);
                Assert.That(Volume(mesh.Refine(new bool[mesh.CellCount]).Mesh), Is.Positive);
            }
            catch (InvalidDataException error) when (error.Message.Contains(path, StringComparison.Ordinal))
            {
                refused++;
            }

            Assert.That(
                GC.GetAllocatedBytesForCurrentThread() - allocated,
                Is.LessThan(10_000_000),
                $"mutation {trial}"
            );
        }

        Assert.That(refused, Is.GreaterThan(trials / 4));
    }

    private static byte[] Mutate(byte[] content, Random random)
    {
        string[] numbers =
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
        var (start, other) = (random.Next(content.Length), random.Next(content.Length));
        var digit = Math.Max(0, Array.FindIndex(content, start, letter => letter is >= (byte)'0' and <= (byte)'9'));
        byte[] mutated = random.Next(6) switch
        {
            0 => [.. content[..start], (byte)random.Next(256), .. content[(start + 1)..]],
            1 => [.. content[..start], .. content[other..]],
            2 =>
            [
                .. content[..start],
                .. BitConverter.GetBytes(random.Next(2) == 0 ? int.MaxValue : -1),
                .. content.Skip(start + 4),
            ],
            _ =>
            [
                .. content[..digit],
                .. Encoding.ASCII.GetBytes(numbers[random.Next(numbers.Length)]),
                .. content[(digit + 1)..],
            ],
        };
        return random.Next(3) == 0 && mutated.Length > 0 ? Mutate(mutated, random) : mutated;
    }
}
