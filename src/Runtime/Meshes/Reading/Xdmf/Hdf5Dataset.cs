using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using PureHDF;

namespace FormCompiler.Meshes.Reading;

/// <summary>Reads an array of numbers from an HDF5 file.</summary>
internal static class Hdf5Dataset
{
    // PureHDF works by reflection. Trimming and Native AOT replace this guard with false, and so leave it out.
#pragma warning disable IL4000
    [FeatureGuard(typeof(RequiresUnreferencedCodeAttribute))]
    [FeatureGuard(typeof(RequiresDynamicCodeAttribute))]
    private static bool IsAvailable => true;
#pragma warning restore IL4000

    public static double[] Read(FileInfo file, string name)
    {
        if (IsAvailable)
        {
            try
            {
                return ReadNumbers(file, name);
            }
            catch (Exception error) when (error is not UnauthorizedAccessException)
            {
                // PureHDF reports damage with exceptions of every type, the base one among them.
                throw Unreadable(file, name, error);
            }
        }

        throw new InvalidDataException(
            $"its data is in {file.Name}, and a trimmed or Native AOT program cannot read HDF5. "
                + "Convert the mesh to Gmsh or to XDMF with inline data, or publish without trimming."
        );
    }

    private static InvalidDataException Unreadable(FileInfo file, string name, Exception error)
    {
        var cause = error.GetBaseException().Message;
        var message = $"the dataset {FileContent.Excerpt(name)} of {file.Name} cannot be read: {cause}";
        var hasCure = error is InvalidDataException;
        if (!hasCure)
        {
            message += " Check that it belongs to this XDMF file, is whole, and uses no compression but gzip.";
        }

        return new(message, error);
    }

    private static double[] ReadNumbers(FileInfo file, string name)
    {
        using var root = H5File.OpenRead(file.FullName);
        var dataset = root.Dataset(name);
        var type = dataset.Type;
        var unpackedBytes = dataset.Space.Dimensions.Aggregate((double)type.Size, (bytes, length) => bytes * length);
        FileContent.CheckExpansion(unpackedBytes, file.Length);

        var isSigned = type.Class == H5DataTypeClass.FixedPoint && type.FixedPoint.IsSigned;
        return (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, sizeof(double)) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, sizeof(float)) => Widen<float>(dataset),
            (H5DataTypeClass.FixedPoint, sizeof(long)) => isSigned ? Widen<long>(dataset) : Widen<ulong>(dataset),
            (H5DataTypeClass.FixedPoint, sizeof(int)) => isSigned ? Widen<int>(dataset) : Widen<uint>(dataset),
            (H5DataTypeClass.FixedPoint, sizeof(short)) => isSigned ? Widen<short>(dataset) : Widen<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, sizeof(byte)) => isSigned ? Widen<sbyte>(dataset) : Widen<byte>(dataset),
            _ => throw new InvalidDataException("it does not hold plain numbers. Save it as integers or floats."),
        };
    }

    private static double[] Widen<T>(IH5Dataset dataset)
        where T : INumber<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateChecked);
}
