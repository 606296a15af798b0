using FormCompiler;

namespace Runtime.Tests.Sketches;

/// <summary>A few parts combined at random, in any unit and position, with a formula that is negative inside.</summary>
internal sealed class RandomSketch
{
    private readonly Random _random;
    private readonly bool _isOnGrid;
    private readonly double _offset;

    public RandomSketch(int seed)
    {
        _random = new Random(seed);
        _isOnGrid = seed % 2 == 0;
        _offset = seed % 5 == 0 ? Math.Pow(10, _random.Next(6)) : 0;
        Unit = seed % 3 == 0 ? 1 : 1.37 * Math.Pow(10, _random.Next(-9, 9));

        (Sketch, Level) = Part();
        for (var left = _random.Next(1, 7); left > 0; left--)
        {
            var (part, inPart) = Part();
            var before = Level;
            (Sketch, Level) = _random.Next(7) switch
            {
                < 2 => (Sketch + part.Named($"part {left}"), Formula(point => Math.Min(before(point), inPart(point)))),
                < 4 => (Sketch + part, Formula(point => Math.Min(before(point), inPart(point)))),
                < 6 => (Sketch - part, Formula(point => Math.Max(before(point), -inPart(point)))),
                _ => (Sketch & part, Formula(point => Math.Max(before(point), inPart(point)))),
            };
        }
    }

    public Sketch Sketch { get; }

    /// <summary>It takes a point before <see cref="Place"/> has moved it.</summary>
    public Func<Point, double> Level { get; }

    public double Unit { get; }

    public Point AnyPoint() => (4 * _random.NextDouble() - 1, 4 * _random.NextDouble() - 1);

    public Point Place(Point point) => ((point.X + _offset) * Unit, (point.Y - _offset) * Unit);

    public Point Unplace(Point point) => (point.X / Unit - _offset, point.Y / Unit + _offset);

    private static Func<Point, double> Formula(Func<Point, double> formula) => formula;

    private double Between(double low, double high)
    {
        var value = low + (high - low) * _random.NextDouble();
        return _isOnGrid ? Math.Round(4 * value) / 4 : value;
    }

    private (Sketch Sketch, Func<Point, double> Level) Part()
    {
        var x = Between(0, 2);
        var y = Between(0, 2);
        var a = Between(0.25, 1);
        var b = Between(0.25, 1);
        var box = Sketch.Rectangle(Place((x - a, y - b)), Place((x + a, y + b)));
        var radius = Math.Min(a, b) * (_isOnGrid ? 1 : 0.6);
        double InRounded(Point point)
        {
            var across = Math.Abs(point.X - x) - a + radius;
            var up = Math.Abs(point.Y - y) - b + radius;
            return double.Hypot(Math.Max(across, 0), Math.Max(up, 0)) - radius;
        }

        return _random.Next(5) switch
        {
            0 => (box, point => Math.Max(Math.Abs(point.X - x) - a, Math.Abs(point.Y - y) - b)),
            1 => (Sketch.Disc(Place((x, y)), a * Unit), point => double.Hypot(point.X - x, point.Y - y) - a),
            2 => (Sketch.Ellipse(Place((x, y)), a * Unit, b * Unit), point =>
                double.Hypot((point.X - x) / a, (point.Y - y) / b) - 1
            ),
            3 => (Sketch.Polygon([Place((x, y)), Place((x + a, y)), Place((x, y + b))]), point =>
                Math.Max(Math.Max(x - point.X, y - point.Y), (point.X - x) / a + (point.Y - y) / b - 1)
            ),
            _ => (box.Rounded(radius * Unit), InRounded),
        };
    }
}
