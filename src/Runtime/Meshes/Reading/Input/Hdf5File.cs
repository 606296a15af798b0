using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads an HDF5 file with PureHDF, and turns its exceptions into refusals.</summary>
internal sealed class Hdf5File : IArrayTree
{
    private readonly MeteredStream _stream;
    private readonly string _fileName;
    private readonly NativeFile _root;
    private double _unpackedBytes;

    private Hdf5File(Stream stream, string fileName)
    {
        _stream = new MeteredStream(stream);
        _fileName = fileName;
        _root = Guarded("/", () => H5File.Open(_stream));
    }

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    // PureHDF works by reflection. Trimming and Native AOT replace this guard with false, and so leave it out.
#pragma warning disable IL4000
    [FeatureGuard(typeof(RequiresUnreferencedCodeAttribute))]
    [FeatureGuard(typeof(RequiresDynamicCodeAttribute))]
    private static bool IsAvailable => true;
#pragma warning restore IL4000

    /// <summary>The stream stays the caller's. The file's name is for messages.</summary>
    [SuppressMessage("Performance", "CA1859", Justification = "Callers must not name a class that trimming removes.")]
    public static IArrayTree Open(Stream stream, string fileName)
    {
        if (IsAvailable)
        {
            return new Hdf5File(stream, fileName);
        }

        throw new InvalidDataException(
            $"its data is in {fileName}, and a trimmed or Native AOT program cannot read HDF5. "
                + "Convert the mesh to Gmsh or to XDMF with inline data, or publish without trimming."
        );
    }

    public bool Has(string name) => Guarded(name, () => _root.LinkExists(name));

    public string[] Children(string group) =>
        Has(group)
            ? Guarded(group, () =>
                _root.Group(group).Children().Select(child => child.Name).Order(StringComparer.Ordinal).ToArray()
            )
            : [];

    public long[] ShapeOf(string name) =>
        Guarded(name, () => Array.ConvertAll(_root.Dataset(name).Space.Dimensions, length => checked((long)length)));

    public double[] Numbers(string name) => Guarded(name, () => ReadNumbers(name, part: null));

    public double[] Numbers(string name, Hyperslab part) => Guarded(name, () => ReadNumbers(name, part));

    public byte[] Characters(string name) => Guarded(name, () =>
        {
            var dataset = _root.Dataset(name);
            Spend(LengthOf(dataset.Space) * dataset.Type.Size);
            return dataset.Read<byte[]>();
        });

    public string? TextAttribute(string name, string attribute) =>
        Guarded(name, () => Attribute(name, attribute)?.Read<string>());

    public long? IntegerAttribute(string name, string attribute) =>
        Guarded<long?>(name, () => Attribute(name, attribute) switch
            {
                null => null,
                { Type.Size: sizeof(long) } wide => wide.Read<long[]>()[0],
                var narrow => narrow.Read<int[]>()[0],
            });

    public void Dispose()
    {
        _root.Dispose();
        _stream.Dispose();
    }

    private static double LengthOf(IH5Dataspace space) =>
        space.Dimensions.Aggregate(1.0, (product, length) => product * length);

    private static ulong[] Whole(double[] numbers) => Array.ConvertAll(numbers, number => (ulong)number);

    private IH5Attribute? Attribute(string name, string attribute)
    {
        var owner = _root.Get(name);
        var found = owner.AttributeExists(attribute) ? owner.Attribute(attribute) : null;
        Spend(found is null ? 0 : LengthOf(found.Space) * found.Type.Size);
        return found;
    }

    private void Spend(double bytes)
    {
        _unpackedBytes += bytes;
        FileContent.CheckExpansion(_unpackedBytes, _stream.Length);
    }

    private double[] ReadNumbers(string name, Hyperslab? part)
    {
        var dataset = _root.Dataset(name);
        var type = dataset.Type;
        var number = (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 4 or 8) => new BinaryNumber(type.Size, IsFloat: true),
            (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) => new(type.Size, IsSigned: type.FixedPoint.IsSigned),
            _ => throw new InvalidDataException("it does not hold plain numbers. Save it as integers or floats."),
        };

        part?.CheckWithin(ShapeOf(name));
        var length = part?.Length ?? LengthOf(dataset.Space);
        Spend(length * type.Size);
        var selection = part is null ? null : SelectionOf(part);
        ulong[] shape = [(ulong)length];
        var bytes = type.Size switch
        {
            1 => dataset.Read<byte[]>(selection, memoryDims: shape),
            2 => MemoryMarshal.AsBytes(dataset.Read<ushort[]>(selection, memoryDims: shape).AsSpan()),
            4 => MemoryMarshal.AsBytes(dataset.Read<uint[]>(selection, memoryDims: shape).AsSpan()),
            _ => MemoryMarshal.AsBytes(dataset.Read<ulong[]>(selection, memoryDims: shape).AsSpan()),
        };
        return number.Decode(bytes, isBigEndian: !BitConverter.IsLittleEndian);
    }

    private static HyperslabSelection SelectionOf(Hyperslab part)
    {
        var rank = part.Counts.Length;
        ulong[] ones = [.. Enumerable.Repeat(1UL, rank)];

        // One block is read in runs, and a count of blocks number by number.
        return part.Strides.AsSpan().ContainsAnyExcept(1)
            ? new HyperslabSelection(rank, Whole(part.Starts), Whole(part.Strides), Whole(part.Counts), ones)
            : new HyperslabSelection(rank, Whole(part.Starts), Whole(part.Counts));
    }

    private T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            _stream.Renew();
            return read();
        }
        catch (Exception error) when (error is not UnauthorizedAccessException)
        {
            // PureHDF reports damage with exceptions of every type, the base one among them.
            var cause = error.GetBaseException().Message;
            var message = $"the dataset {FileContent.Excerpt(name)} of {_fileName} cannot be read: {cause}";
            var cure =
                error is InvalidDataException
                    ? ""
                    : " Check that it is the right file, is whole and little-endian, and uses no compression but gzip.";
            throw new InvalidDataException(message + cure, error);
        }
    }
}
