using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>MSH 4.0 and 4.1, in which nodes and elements come in blocks, one for each geometric entity, and the entities carry the groups.</summary>
internal sealed class Gmsh4Reader(GmshScanner scanner, bool isBinary, bool isVersion40) : GmshReader(scanner, isBinary)
{
    private readonly Dictionary<(int Dimension, int Entity), int[]> _groups = [];
    private readonly HashSet<int> _partitions = [];

    /// <summary>Version 4.0 writes the numbers of nodes and elements as int, and 4.1 as size_t.</summary>
    private bool WideNumbers => !isVersion40 || !Scanner.IsBinary;

    protected override bool ReadSection(string name)
    {
        switch (name)
        {
            case "Entities" or "PartitionedEntities":
                ReadEntities(partitioned: name != "Entities");
                return true;
            case "Nodes":
                ReadBlocks("nodes", 4, ReadNodeBlock);
                return true;
            case "Elements":
                ReadBlocks("elements", 2, ReadElementBlock);
                return true;
            default:
                return false;
        }
    }

    private void ReadEntities(bool partitioned)
    {
        var partitionCount = partitioned ? Scanner.Size() : 0;
        if (partitioned)
        {
            ReadInts("ghost entities", each: 2);
        }

        long[] counts = [Scanner.Size(), Scanner.Size(), Scanner.Size(), Scanner.Size()];
        for (var dimension = 0; dimension <= 3; dimension++)
        {
            for (var remaining = Scanner.Count(counts[dimension], 5, "entities"); remaining > 0; remaining--)
            {
                ReadEntity(dimension, partitioned);
            }
        }

        if (_partitions.Count < partitionCount)
        {
            Source.Notes.Add(
                Invariant(
                    $"The file holds {_partitions.Count} of the mesh's {partitionCount} partitions. For the whole mesh, save it without -part_split."
                )
            );
        }
    }

    private void ReadEntity(int dimension, bool partitioned)
    {
        var (entity, parentDimension) = (Scanner.Int(), dimension);
        if (partitioned)
        {
            (parentDimension, _) = (Scanner.Int(), Scanner.Int());
            _partitions.UnionWith(ReadInts("partitions") is [var only] ? [only] : []);
        }

        Scanner.SkipReals(dimension == 0 && !isVersion40 ? 3 : 6);
        var tags = ReadInts("physical tags");

        // The border between two partitions repeats the groups of the entity that it cuts, which are of another dimension.
        _groups[(dimension, entity)] = parentDimension == dimension ? [.. tags.Distinct()] : [];
        if (dimension > 0)
        {
            ReadInts("bounding entities");
        }
    }

    private int[] ReadInts(string items, int each = 1)
    {
        var values = new int[each * Scanner.Count(Scanner.Size(), each, items)];
        foreach (ref var value in values.AsSpan())
        {
            value = Scanner.Int();
        }

        return values;
    }

    private void ReadBlocks(string items, int numbersEach, Action<int, int, int, int> readBlock)
    {
        var blocks = Scanner.Count(Scanner.Size(), 4, "blocks");
        Scanner.Count(Scanner.Size(), numbersEach, items);
        if (!isVersion40)
        {
            _ = (Scanner.Size(), Scanner.Size());
        }

        for (; blocks > 0; blocks--)
        {
            var (first, second, kind) = (Scanner.Int(), Scanner.Int(), Scanner.Int());
            var (dimension, entity) = isVersion40 ? (second, first) : (first, second);
            if (dimension is < 0 or > 3)
            {
                throw Scanner.Error(
                    Invariant($"a block has dimension {dimension}. Check the counts before it, or save the mesh again")
                );
            }

            readBlock(dimension, entity, kind, Scanner.Count(Scanner.Size(), numbersEach, items));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadNodeBlock(int dimension, int entity, int parametric, int count)
    {
        for (var node = 0; node < count && !isVersion40; node++)
        {
            AddNodeNumber(Scanner.Size());
        }

        for (var node = 0; node < count; node++)
        {
            if (isVersion40)
            {
                AddNodeNumber(WideNumbers ? Scanner.Size() : Scanner.Int());
            }

            ReadPosition();
            Scanner.SkipReals(parametric == 0 ? 0 : dimension);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadElementBlock(int dimension, int entity, int typeNumber, int count)
    {
        var (type, tags, wide) = (
            ElementType(typeNumber),
            _groups.GetValueOrDefault((dimension, entity), []),
            WideNumbers
        );
        Source.Elements[type.Dimension].Reserve(Scanner.Count(count, 1 + type.NodeCount, "elements"));
        for (var element = 0; element < count; element++)
        {
            ReadElement(wide ? Scanner.Size() : Scanner.Int(), type, tags, wide);
        }
    }
}
