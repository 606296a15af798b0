using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads Gmsh's MSH format. This class has what the versions share, and its subclasses the layouts of nodes and elements.</summary>
internal abstract class GmshReader(GmshScanner scanner, bool isBinary)
{
    private readonly NodeNumbers _numbers = new();
    private readonly int[] _corners = new int[4];

    protected GmshScanner Scanner { get; } = scanner;

    protected MeshSource Source { get; } = new();

    public static MeshSource Read(ArraySegment<byte> content)
    {
        var scanner = new GmshScanner(content);
        while (scanner.OpenSection() && scanner.Section != "MeshFormat")
        {
            scanner.SkipSection();
        }

        var reader = ReadHeader(scanner);
        var source = reader.ReadSections();
        Array.ForEach(source.Elements, list => GmshGroups.Restore(list, signsOrient: reader is Gmsh4Reader));
        if (source.Elements.SelectMany(GmshGroups.Empty).ToArray() is [_, ..] empty)
        {
            source.Notes.Add(
                $"These groups have no elements: {string.Join(", ", empty)}. Gmsh drops all groups when it writes version 2 with -save_all."
            );
        }

        return source;
    }

    /// <summary>Reads the section that is open, and tells whether it is a known one.</summary>
    protected abstract bool ReadSection(string name);

    /// <summary>Reads a count that is text even in a binary file.</summary>
    protected int TextCount(int numbersEach, string items)
    {
        Scanner.IsBinary = false;
        var count = Scanner.Count(Scanner.Size(), numbersEach, items);
        Scanner.IsBinary = isBinary;
        if (isBinary)
        {
            Scanner.Line();
        }

        return count;
    }

    protected void AddNodeNumber(long number)
    {
        if (!_numbers.TryAdd(number))
        {
            throw Scanner.Error(Invariant($"node {number} is defined twice. Give each node its own number"));
        }
    }

    protected void ReadPosition() => Source.Nodes.AddRange(Scanner.Real(), Scanner.Real(), Scanner.Real());

    protected GmshElementType ElementType(int number) =>
        GmshElementType.Find(number)
        ?? throw Scanner.Error(
            Invariant($"element type {number} is not supported. Mesh with lines, triangles or tetrahedra")
        );

    /// <summary>Reads an element's nodes, which are of the type size_t or int.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void ReadElement(long label, GmshElementType type, ReadOnlySpan<int> tags, bool wideNumbers)
    {
        for (var k = 0; k < type.NodeCount; k++)
        {
            var number = wideNumbers ? Scanner.Size() : Scanner.Int();
            if (k <= type.Dimension && (_corners[k] = _numbers.Find(number)) < 0)
            {
                throw Scanner.Error(
                    Invariant(
                        $"element {label} has node {number}, which is out of range: $Nodes does not define it. Save the whole mesh again, in one file"
                    )
                );
            }
        }

        if (type.UnsupportedName is not null)
        {
            Source.AddUnsupported(type.Dimension, type.UnsupportedName, 1);
            return;
        }

        Source.HasHigherOrder |= type.NodeCount > type.Dimension + 1;
        Source.Elements[type.Dimension].Add(label, _corners, tags);
    }

    private static GmshReader ReadHeader(GmshScanner scanner)
    {
        var (version, isBinary, width) = (scanner.Real(), scanner.Int() != 0, scanner.Int());
        if (isBinary)
        {
            scanner.IsBinary = true;
            scanner.Line();
            var one = scanner.Int();
            if (one is not (1 or 1 << 24) || width is not (4 or 8))
            {
                throw scanner.Error("the binary header is damaged. Save the mesh again, and copy it as a binary file");
            }

            (scanner.IsBigEndian, scanner.SizeWidth) = (one != 1, width);
        }

        scanner.CloseSection();
        return version switch
        {
            >= 2 and < 3 => new Gmsh2Reader(scanner, isBinary),
            4 or 4.1 => new Gmsh4Reader(scanner, isBinary, version == 4),
            _ => throw scanner.Error(
                Invariant($"version {version} is not supported. Save the mesh as 4.1 or 2.2 (gmsh -format msh41)")
            ),
        };
    }

    private MeshSource ReadSections()
    {
        while (Scanner.OpenSection())
        {
            // SaveGmsh adds the second section for names that the first cannot hold.
            if (Scanner.Section is "PhysicalNames" or "UnabridgedNames")
            {
                ReadNames();
            }
            else if (ReadSection(Scanner.Section))
            {
                Scanner.CloseSection();
            }
            else
            {
                if (Scanner.Section == "Periodic")
                {
                    Source.Notes.Add(
                        "The file's periodic links were not applied. Use WithPeriodicBoundary to make fields periodic."
                    );
                }

                Scanner.SkipSection();
            }
        }

        return Source;
    }

    private void ReadNames()
    {
        Scanner.IsBinary = false;
        for (var remaining = Scanner.Count(Scanner.Size(), 2, "names"); remaining > 0; remaining--)
        {
            var (dimension, tag, line) = (Scanner.Int(), Scanner.Int(), Scanner.Line());
            var name = line is ['"', .. var quoted, '"'] ? quoted : line;
            if (dimension is >= 0 and <= 3 && name.Length > 0)
            {
                Source.Elements[dimension].Names[tag] = name;
            }
        }

        Scanner.CloseSection();
        Scanner.IsBinary = isBinary;
    }
}
