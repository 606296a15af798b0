using System.Runtime.CompilerServices;

namespace FormCompiler.Output.Pictures;

/// <summary>The colour of a piece at a point of it.</summary>
internal delegate int Shader(in Piece piece, Point point);

/// <summary>Paints the pieces of a view with their edges, and an outline around them all.</summary>
internal sealed class ViewPainter
{
    /// <summary>The edges of a cell that is fewer pixels across than this cannot be told apart.</summary>
    private const double SmallCell = 5;

    /// <summary>The steps of antialiasing. They are few, so that a picture fits in a palette.</summary>
    private const double EdgeShades = 5;

    /// <summary>The darkness of the largest small cells in a picture of a mesh.</summary>
    private const double SmallCellDarkness = 0.4;

    /// <summary>What that gains each time that the cell's area on the screen is halved.</summary>
    private const double DarknessPerHalving = 0.075;

    /// <summary>Over a field, edges vanish at this share of a small cell's size.</summary>
    private const double VanishingSize = 0.8;

    private readonly Func<Shader> _newShader;
    private readonly double _edgeOpacity;
    private readonly bool _showsDensity;

    private ViewPainter(Func<Shader> newShader, double edgeOpacity, bool showsDensity)
    {
        _newShader = newShader;
        _edgeOpacity = edgeOpacity;
        _showsDensity = showsDensity;
    }

    /// <summary>A painter that darkens cells too small to draw, as their edges would.</summary>
    public static ViewPainter ForMesh(Shader shader, double edgeOpacity) =>
        new(() => shader, edgeOpacity, showsDensity: true);

    /// <summary>
    /// A painter that fades the edges of small cells out, so that they keep their colour. Rows are painted in parallel,
    /// and each gets a new shader, which may therefore keep state.
    /// </summary>
    public static ViewPainter ForField(Func<Shader> newShader, double edgeOpacity) =>
        new(newShader, edgeOpacity, showsDensity: false);

    public Raster Paint(View view)
    {
        var raster = new Raster(view.Camera.Width, view.Camera.Height);
        Parallel.For(0, raster.Height, row => PaintRow(view, row, raster.Row(row)));
        return raster;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PaintRow(View view, int row, Span<int> pixels)
    {
        var shader = _newShader();
        for (var column = 0; column < pixels.Length; column++)
        {
            if (view.IsEmpty(row, column))
            {
                pixels[column] = Colours.Paper;
            }
            else if (HasEmptyNeighbour(view, row, column))
            {
                pixels[column] = Colours.Ink;
            }
            else
            {
                var (piece, point, cellSize, edgeDistance) = view.FragmentAt(row, column);
                var shaded = Colours.Mix(shader(piece, point), Colours.Black, piece.Shadow);
                pixels[column] = Colours.Mix(shaded, Colours.Ink, _edgeOpacity * Darkness(cellSize, edgeDistance));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasEmptyNeighbour(View view, int row, int column) =>
        view.IsEmpty(row - 1, column)
        || view.IsEmpty(row + 1, column)
        || view.IsEmpty(row, column - 1)
        || view.IsEmpty(row, column + 1);

    /// <summary>How much of a pixel the edges cover, from 0 to 1. They reach one pixel into each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Darkness(double cellSize, double edgeDistance)
    {
        if (_showsDensity && cellSize < SmallCell)
        {
            var halvings = Math.Floor(2 * Math.Log2(SmallCell / cellSize));
            return Math.Min(1, SmallCellDarkness + DarknessPerHalving * halvings);
        }

        if (edgeDistance > 1)
        {
            return 0;
        }

        var visibility = _showsDensity ? 1 : Math.Clamp(cellSize / SmallCell - VanishingSize, 0, 1);
        return Math.Round(EdgeShades * (1 - edgeDistance) * visibility) / EdgeShades;
    }
}
