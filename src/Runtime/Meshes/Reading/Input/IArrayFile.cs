namespace FormCompiler.Meshes.Reading;

/// <summary>A netCDF or HDF5 file, which holds arrays by name.</summary>
internal interface IArrayFile
{
    bool Has(string name);

    /// <summary>The array's length along each of its indices, of which the last runs fastest.</summary>
    long[] ShapeOf(string name);

    double[] Numbers(string name);

    /// <summary>The content of an array of characters.</summary>
    byte[] Characters(string name);

    /// <summary>The text of an attribute, or null if there is none.</summary>
    string? TextAttribute(string name, string attribute);
}

/// <summary>An HDF5 file, whose arrays are in a tree of groups. A name is a path in that tree.</summary>
internal interface IArrayTree : IArrayFile, IDisposable
{
    /// <summary>The names in a group in ascending order, which are none if there is no such group.</summary>
    string[] Children(string group);

    double[] Numbers(string name, Hyperslab part);

    /// <summary>The value of an attribute that is a whole number, or null if there is none.</summary>
    long? IntegerAttribute(string name, string attribute);
}

/// <summary>Reads what the formats in such files have in common.</summary>
internal static class ArrayFiles
{
    /// <summary>The names in an array of characters, each of which is padded to one width.</summary>
    public static string[] Names(this IArrayFile file, string name, long width)
    {
        var characters = file.Characters(name);
        return [.. characters.Chunk((int)Math.Clamp(width, 1, Math.Max(1, characters.Length))).Select(Text)];
    }

    /// <summary>The text before the first zero, trimmed.</summary>
    public static string Text(byte[] padded)
    {
        var end = Array.IndexOf(padded, (byte)0);
        var text = padded.AsSpan(0, end < 0 ? padded.Length : end);
        return FileContent.EncodingOf(text).GetString(text).Trim();
    }

    public static InvalidDataException Mismatch(string array) =>
        new($"the array {FileContent.Excerpt(array)} does not fit the others. Save the mesh again.");

    /// <summary>The place of the item that a file numbers from 1. It must be one of so many.</summary>
    public static int PlaceOf(double number, int count, string item, string array)
    {
        if (!(number >= 1 && number <= count && double.IsInteger(number)))
        {
            throw new InvalidDataException(
                FormattableString.Invariant(
                    $"{FileContent.Excerpt(array)} has {item} {number}, which is out of range. "
                ) + "Save the mesh again."
            );
        }

        return (int)number - 1;
    }
}
