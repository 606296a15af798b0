using System.Runtime.CompilerServices;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A parallel projection that fits a box into a raster. On the screen X and Y are pixels from the top left, and Z grows toward the eye.</summary>
internal sealed class Camera
{
    /// <summary>A plane domain that is more slender than this is stretched.</summary>
    private const double MostSlender = 12;

    private readonly Point _centre,
        _right,
        _up,
        _scale;

    /// <param name="box">What must be seen.</param>
    /// <param name="toEye">A unit vector.</param>
    /// <param name="upward">Any vector that should point up.</param>
    /// <param name="room">The most width and height, in the units of a figure.</param>
    public Camera(Bounds box, Point toEye, Point upward, Point room)
    {
        (Box, _centre, ToEye, _up) = (box, box.Centre, toEye, upward.Across(toEye).Unit);
        _right = _up.Cross(toEye);
        double Extent(Point along) =>
            Math.Abs(along.X) * box.Size.X + Math.Abs(along.Y) * box.Size.Y + Math.Abs(along.Z) * box.Size.Z;
        var (width, height) = (Extent(_right), Extent(_up));
        IsStretched = box.Size.Z == 0 && Math.Max(width / height, height / width) > MostSlender;
        var shown = IsStretched
            ? new Point(Math.Max(width, height / 4), Math.Max(height, width / 4))
            : new Point(width, height);
        var scale = Math.Min(room.X / shown.X, room.Y / shown.Y);
        (Width, Height) = (
            Figure.Density * (int)Math.Max(1, Math.Round(scale * shown.X)),
            Figure.Density * (int)Math.Max(1, Math.Round(scale * shown.Y))
        );
        _scale = new(Width / width, Height / height, Figure.Density * scale);
    }

    public Bounds Box { get; }

    public Point ToEye { get; }

    public int Width { get; }

    public int Height { get; }

    public bool IsStretched { get; }

    /// <summary>Pixels for each unit of length.</summary>
    public double Scale => Math.Sqrt(_scale.X * _scale.Y);

    public Point ToScreen(Point point) => new Point(Width / 2.0, Height / 2.0) + Direction(point - _centre);

    public Point Direction(Point vector) =>
        new(_scale.X * vector.Dot(_right), -_scale.Y * vector.Dot(_up), _scale.Z * vector.Dot(ToEye));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point ToWorld(Point screen) =>
        _centre
        + (
            (screen.X - Width / 2.0) / _scale.X * _right
            + (Height / 2.0 - screen.Y) / _scale.Y * _up
            + screen.Z / _scale.Z * ToEye
        );

    /// <summary>From 0 to 1, for a surface that is lit from above the viewer's left shoulder.</summary>
    public double Light(Point normal) => Math.Abs(normal.Dot((ToEye + 0.6 * _up - 0.3 * _right).Unit));
}
