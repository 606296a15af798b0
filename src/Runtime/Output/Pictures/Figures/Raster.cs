namespace FormCompiler.Output.Pictures;

/// <summary>A rectangle of pixels, each with a colour as 0xRRGGBB.</summary>
internal sealed class Raster(int width, int height)
{
    public int Width => width;

    public int Height => height;

    /// <summary>[row, column], from the top left.</summary>
    public int[] Pixels { get; } = new int[width * height];

    public Span<int> Row(int row) => Pixels.AsSpan(row * width, width);
}
