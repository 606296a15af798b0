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
                var cure =
                    error is InvalidDataException
                        ? ""
                        : " Check that it belongs to this XDMF file, is whole, and uses no compression but gzip.";
                throw new InvalidDataException(
                    $"the dataset {FileContent.Excerpt(name)} of {file.Name} cannot be read: {error.GetBaseException().Message}{cure}",
                    error
                );
            }
        }

        throw new InvalidDataException(
            $"its data is in {file.Name}, and a trimmed or Native AOT program cannot read HDF5. Convert the mesh to Gmsh or to XDMF with inline data, or publish without trimming."
        );
    }

    private static double[] ReadNumbers(FileInfo file, string name)
    {
        using var root = H5File.OpenRead(file.FullName);
        var dataset = root.Dataset(name);
        FileContent.CheckExpansion(
            dataset.Space.Dimensions.Aggregate((double)dataset.Type.Size, (bytes, length) => bytes * length),
            file.Length
        );
        var isSigned = dataset.Type.Class == H5DataTypeClass.FixedPoint && dataset.Type.FixedPoint.IsSigned;
        return (dataset.Type.Class, dataset.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 8) => dataset.Read<double[]>(),
            (H5DataTypeClass.FloatingPoint, 4) => Widen<float>(dataset),
            (H5DataTypeClass.FixedPoint, 8) => isSigned ? Widen<long>(dataset) : Widen<ulong>(dataset),
            (H5DataTypeClass.FixedPoint, 4) => isSigned ? Widen<int>(dataset) : Widen<uint>(dataset),
            (H5DataTypeClass.FixedPoint, 2) => isSigned ? Widen<short>(dataset) : Widen<ushort>(dataset),
            (H5DataTypeClass.FixedPoint, 1) => isSigned ? Widen<sbyte>(dataset) : Widen<byte>(dataset),
            _ => throw new InvalidDataException("it does not hold plain numbers. Save it as integers or floats."),
        };
    }

    private static double[] Widen<T>(IH5Dataset dataset)
        where T : INumber<T> => Array.ConvertAll(dataset.Read<T[]>(), double.CreateChecked);
}
