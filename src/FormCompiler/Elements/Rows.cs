namespace FormCompiler.Elements;

/// <summary>
/// Some rows of one length within an array, with a stride from the start of each to that of the next.
/// </summary>
internal readonly struct Rows(double[] entries, int start, int stride, int count, int length)
{
    public double[] Entries { get; } = entries;

    public int Start { get; } = start;

    public int Stride { get; } = stride;

    public int Count { get; } = count;

    public int Length { get; } = length;
}
