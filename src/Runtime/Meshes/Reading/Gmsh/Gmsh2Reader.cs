using System.Runtime.CompilerServices;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads MSH 2, in which each element carries its own tags.</summary>
internal sealed class Gmsh2Reader(GmshScanner scanner) : GmshReader(scanner)
{
    /// <summary>No element is written in fewer numbers.</summary>
    private const int NumbersPerElement = 3;

    /// <summary>The place among an element's tags of the partition that owns it.</summary>
    private const int PartitionTag = 3;

    private readonly HashSet<int> _partitions = [];

    protected override bool SignsOrient => false;

    protected override bool TryReadBody(string section)
    {
        switch (section)
        {
            case "Nodes":
                ReadNodes();
                return true;
            case "ParametricNodes":
                ReadParametricNodes();
                return true;
            case "Elements":
                ReadElements();
                return true;
            default:
                return false;
        }
    }

    /// <summary>Reads the count that opens a section, which is a line of text even in a binary file.</summary>
    private int ReadCountLine(int numbersEach, string items)
    {
        var isBinaryFile = Scanner.IsBinary;
        Scanner.IsBinary = false;
        var count = Scanner.Count(numbersEach, items);
        Scanner.IsBinary = isBinaryFile;
        if (isBinaryFile)
        {
            Scanner.Line();
        }

        return count;
    }

    private void ReadNodes()
    {
        var count = ReadCountLine(NumbersPerNode, "nodes");
        for (var node = 0; node < count; node++)
        {
            ReadNodeLabel();
            ReadPosition();
        }
    }

    /// <summary>A position is followed by its entity's dimension and tag, and its parameters on that entity.</summary>
    private void ReadParametricNodes()
    {
        var count = ReadCountLine(NumbersPerNode, "nodes");
        for (var node = 0; node < count; node++)
        {
            ReadNodeLabel();
            ReadPosition();
            var dimension = Scanner.Int();
            Scanner.SkipInts(1);
            var isOnCurveOrSurface = dimension is 1 or 2;
            Scanner.SkipReals(isOnCurveOrSurface ? dimension : 0);
        }
    }

    private void ReadElements()
    {
        if (Scanner.IsBinary)
        {
            ReadBinaryElements();
        }
        else
        {
            ReadTextElements();
        }

        if (_partitions.Count == 1)
        {
            Source.Notes.Add(
                FormattableString.Invariant($"The file holds only partition {_partitions.Single()}, ")
                    + "so it is one piece of a mesh. For the whole mesh, save it without -part_split."
            );
        }
    }

    /// <summary>Each element has its label, its type, its number of tags, the tags and the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadTextElements()
    {
        var count = ReadCountLine(NumbersPerElement, "elements");
        for (var element = 0; element < count; element++)
        {
            var label = Scanner.Label();
            var type = TypeOf(Scanner.Int());
            var tagCount = Scanner.CheckCount(Scanner.Int(), numbersEach: 1, "tags");
            ReadTagsAndNodes(label, type, tagCount);
        }
    }

    /// <summary>A run gives its type, length and number of tags. Its elements have a label, tags and nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBinaryElements()
    {
        var remaining = ReadCountLine(NumbersPerElement, "elements");
        while (remaining > 0)
        {
            var type = TypeOf(Scanner.Int());
            var runLength = Scanner.CheckCount(Scanner.Int(), numbersEach: 1 + type.NodeCount, "elements");
            var tagCount = Scanner.CheckCount(Scanner.Int(), numbersEach: 1, "tags");
            for (var element = 0; element < runLength; element++)
            {
                ReadTagsAndNodes(Scanner.Label(), type, tagCount);
            }

            remaining -= runLength;
        }
    }

    /// <summary>The tags are the physical group or 0, the entity, the number of partitions, and those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadTagsAndNodes(long label, ElementType type, int tagCount)
    {
        var group = 0;
        for (var place = 0; place < tagCount; place++)
        {
            var tag = Scanner.Int();
            group = place == 0 ? tag : group;
            if (place == PartitionTag && tag > 0)
            {
                _partitions.Add(tag);
            }
        }

        Source.Add(label, type, ReadElementNodes(label, type), group == 0 ? [] : [group]);
    }
}
