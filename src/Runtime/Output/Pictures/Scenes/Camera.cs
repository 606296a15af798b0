using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>
/// A parallel projection that fits a box into a raster. On the screen X and Y are pixels from the top left, and Z grows
/// toward the eye.
/// </summary>
internal sealed class Camera
{
    /// <summary>A plane domain that is more than this many times as long as wide is stretched.</summary>
    private const double LargestAspectRatio = 12;

    /// <summary>It is then shown this many times as long as wide.</summary>
    private const double StretchedAspectRatio = 4;

    private readonly Point _centre;
    private readonly Point _right;
    private readonly Point _up;

    // Pixels for each unit of length: to the right, upward and toward the eye.
    private readonly Point _scale;

    /// <param name="box">The part of space that must be seen.</param>
    /// <param name="toEye">The unit vector from the box toward the viewer.</param>
    /// <param name="upward">A vector that should point up on the screen.</param>
    /// <param name="mostWidth">The width that the picture may take in a figure.</param>
    /// <param name="mostHeight">The height that the picture may take in a figure.</param>
    public Camera(Bounds box, Point toEye, Point upward, double mostWidth, double mostHeight)
    {
        Box = box;
        ToEye = toEye;
        _centre = box.Centre;
        _up = upward.Across(toEye).Unit;
        _right = _up.Cross(toEye);

        var width = ExtentAlong(_right, box);
        var height = ExtentAlong(_up, box);
        IsStretched = box.Size.Z == 0 && Math.Max(width / height, height / width) > LargestAspectRatio;
        var shownWidth = IsStretched ? Math.Max(width, height / StretchedAspectRatio) : width;
        var shownHeight = IsStretched ? Math.Max(height, width / StretchedAspectRatio) : height;

        var magnification = Math.Min(mostWidth / shownWidth, mostHeight / shownHeight);
        Width = WholePixels(magnification * shownWidth);
        Height = WholePixels(magnification * shownHeight);
        _scale = new Point(Width / width, Height / height, Figure.Density * magnification);
    }

    public Bounds Box { get; }

    public Point ToEye { get; }

    /// <summary>The number of columns of pixels.</summary>
    public int Width { get; }

    /// <summary>The number of rows of pixels.</summary>
    public int Height { get; }

    public bool IsStretched { get; }

    /// <summary>Pixels for each unit of length, as the geometric mean over the screen's two directions.</summary>
    public double Scale => Math.Sqrt(_scale.X * _scale.Y);

    public Point ToScreen(Point point) => new Point(Width / 2.0, Height / 2.0) + VectorToScreen(point - _centre);

    public Point VectorToScreen(Point vector) =>
        new(_scale.X * vector.Dot(_right), -_scale.Y * vector.Dot(_up), _scale.Z * vector.Dot(ToEye));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point ToWorld(Point screen)
    {
        var right = (screen.X - Width / 2.0) / _scale.X;
        var up = (Height / 2.0 - screen.Y) / _scale.Y;
        var near = screen.Z / _scale.Z;
        return _centre + (right * _right + up * _up + near * ToEye);
    }

    /// <summary>How bright a surface is, from 0 to 1, when it is lit from above the viewer's left shoulder.</summary>
    public double Brightness(Point normal)
    {
        var toLight = (ToEye + 0.6 * _up - 0.3 * _right).Unit;
        return Math.Abs(normal.Dot(toLight));
    }

    private static double ExtentAlong(Point direction, Bounds box) =>
        new Point(Math.Abs(direction.X), Math.Abs(direction.Y), Math.Abs(direction.Z)).Dot(box.Size);

    // A multiple of the density, so that the picture is a whole number of the figure's units long.
    private static int WholePixels(double length) => Figure.Density * (int)Math.Max(1, Math.Round(length));
}
