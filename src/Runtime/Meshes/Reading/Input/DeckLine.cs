using System.Globalization;
using static System.FormattableString;

namespace FormCompiler.Meshes.Reading;

/// <summary>A line of an input deck, as Abaqus and Nastran have them, with its place for an error message.</summary>
/// <param name="Text">The line without its end.</param>
/// <param name="Number">Counts from 1.</param>
/// <param name="IncludedFile">The name of its file, or null for the file that was given.</param>
internal readonly record struct DeckLine(string Text, int Number, string? IncludedFile)
{
    public InvalidDataException Error(string problem)
    {
        var file = IncludedFile is null ? "" : $" of {FileContent.Excerpt(IncludedFile)}";
        return new(Invariant($"at line {Number}{file}, {problem}."));
    }

    /// <summary>The value of one of the line's fields.</summary>
    public long Integer(string field) =>
        long.TryParse(field, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Unexpected("a whole number", field);

    /// <summary>The value of a field in Fortran's notation: 1.5E-3, 1.5D-3 or 1.5-3. A blank one is zero.</summary>
    public double Real(string field)
    {
        if (field.Length == 0)
        {
            return 0;
        }

        var plain = field.Replace('D', 'E').Replace('d', 'E');
        var sign = plain.AsSpan().LastIndexOfAny('+', '-');
        if (sign > 0 && plain[sign - 1] is not ('E' or 'e'))
        {
            plain = plain.Insert(sign, "E");
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Unexpected("a number with a decimal point", field);
    }

    private InvalidDataException Unexpected(string expected, string field) =>
        Error($"{expected} was expected, but there is \"{FileContent.Excerpt(field)}\". Check the line's fields");
}
