using System.Globalization;
using FormCompiler.Meshes;

namespace FormCompiler.Output.Pictures;

/// <summary>A character as polylines on a grid whose y grows upward, and the width that it takes from x = 0.</summary>
internal sealed record Glyph(Point[][] Strokes, double Width)
{
    /// <summary>A glyph that has as much room to the right of its strokes as to their left.</summary>
    public static Glyph Of(Point[][] strokes)
    {
        var xs = strokes.SelectMany(stroke => stroke).Select(point => point.X);
        return new Glyph(strokes, xs.Min() + xs.Max());
    }
}

/// <summary>The shapes of the characters of <see cref="StrokeFont"/>, and the notation that they are kept in.</summary>
internal static class Glyphs
{
    // Heights on the grid.
    public const double Baseline = 3;
    public const double SmallLetterTop = 9;
    public const double CapitalTop = 12;

    private const double DotRadius = 0.3;
    private const int SegmentsPerCurve = 6;

    // Each entry is a character, then its strokes with commas between them. A point is x and y as two hexadecimal
    // digits. A tilde marks the control point of a quadratic curve, and between two of those the curve passes through
    // their midpoint. So "L0c0353" is an L from (0, 12) through (0, 3) to (5, 3).
    private const string Characters = """
        a18~19~595753,57~0605~03~4355 b0c03,06~09~5956~53~0306 c58~4939~0906~0333~4354 d5c53,06~09~5956~53~0306
        e0656~59~0906~0333~4354 f131a~1c3c,0939 g06~09~5956~53~0306,5953~50~1001 h0c03,07~19~595753 i0309,0c
        j1911~1000,1c k0c03,4905,2743 l0c03 m0903,07~19~494743,47~59~898783 n0903,07~19~595753 o06~09~5956~53~0306
        p0900,06~09~5956~53~0306 q5950,06~09~5956~53~0306 r0903,06~0939 s48~49~09~06~46~43~0304 t1b14~1333,0939
        u0905~03~4355,5953 v093369 w0923486389 x0953,0359 y0933,6921~2000 z09590353

        A033c4c73,1666 B030c3c~6c~683808,38~6866~633303 C7a~6c4c~0c0807~0343~6375 D030c3c~7c7877~733303 E6c0c0363,0858
        F6c0c03,0858 G7a~6c4c~0c0807~0343~737747 H030c,636c,0868 I030c J4c45~43~0305 K030c,6c06,2863 L0c0353 M030c438c83
        N030c636c O08~0c~7c7877~73~030708 P030c3c~6c~673707 Q08~0c~7c7877~73~030708,4572 R030c3c~6c~673707,3763
        S6a~6c~0c~08~67~63~0305 T0c6c,3c33 U0c06~03~63666c V0c33437c W0c235b83ac X0c63,036c Y0c376c,3733 Z0c6c0363

        008~0c~5c5857~53~030708 10a3c33,0353 20a~0c~5c~580353 30b~1c~5c~5828~58~53~1304 4434c0666
        55c1c08~29~5956~53~1304 64c~0c06~03~5356~59~0906 70c5c23 828~08~0c~5c~583828~08~03~53~5838
        913~5359~5c~0c09~06~5659

        .13 ,141302 :13,18 ;141302,18 !0c06,03 ?0a~0c~5c~58~2826,23 '0c09 "0c09,2c29 `0c1a -0747 +0767,343a =0666,0969
        *2c28,0b49,094b /024c \0c42 |0d01 _0161 (2d~0a07~0421 )0d~2a27~2401 [2d0d0121 ]0d2d2101 {3d~1d~1707~17~1131
        }0d~2d~2737~27~2101 <6a0764 >0a6704 ^093c69 ~07~29~4567 #133c,436c,0666,1979 $5a~5b~0b~08~57~54~0405,3d22
        %138c,0a~0c~3c~38~080a,65~67~97~93~6365 &7319~0c~5c~59~07~03~5377 @67~69~39~35~6567,69~64~9498~9c~0c07~0262
        ±0868,353b,0363 □030b5b5303 ı0309 ø06~09~5956~53~0306,0359 ß030a~0c~4c~4929~59~5323 °0a~0c~3c~39~090a

        α69~43~0306~09~4963 β000a~0c~4c~4929~59~53~1304 γ0933303369 δ5c~0c~0a~58~53~03~0829 ε48~49~09~0636~06~03~4344
        η0903,07~19~595750 θ08~0c~5c5857~53~030708,0858 κ0903,491643 λ0c~2c63,3803 μ0900,05~03~4355,5953 ν0923~5659
        π0969,1913,5953 ρ0006,06~09~5956~53~0306 σ06~09~5956~53~0306,3979 τ0959,2924~2343 φ06~09~6966~63~0306,3c30
        ψ0906~03~636669,3b30 ω19~06~03~434745~43~83~8679
        """;

    // The combining grave, acute, circumflex, tilde, diaeresis, ring, caron and cedilla, in the same notation.
    private const string Accents =
        "\u03000d2b \u03010b2d \u03020b2d4b \u03030b~1d~3a4c \u03080b,3b "
        + "\u030A0c~0d~2d~2b~0b0c \u030C0d2b4d \u032713~3100";

    private static readonly Dictionary<char, Glyph> Known = $"{Characters} {Accents}"
        .Split(['\n', '\r', ' '], StringSplitOptions.RemoveEmptyEntries)
        .ToDictionary(entry => entry[0], entry => Glyph.Of(Array.ConvertAll(entry[1..].Split(','), ParseStroke)));

    /// <summary>The box that stands for a character without a glyph.</summary>
    public static Glyph Missing => Known['□'];

    public static Glyph? Find(char character) => Known.GetValueOrDefault(character);

    private static Point[] ParseStroke(string stroke)
    {
        var knots = ParseKnots(stroke);
        if (knots.Count == 1)
        {
            return Dot(knots[0].Point);
        }

        var polyline = new List<Point>();
        for (var k = 0; k < knots.Count; k++)
        {
            var (point, isControl) = knots[k];
            if (isControl)
            {
                var next = knots[k + 1];
                var end = next.IsControl ? 0.5 * (point + next.Point) : next.Point;
                AppendCurve(polyline, point, end);
            }
            else
            {
                polyline.Add(point);
            }
        }

        return [.. polyline];
    }

    private static List<(Point Point, bool IsControl)> ParseKnots(ReadOnlySpan<char> stroke)
    {
        var knots = new List<(Point Point, bool IsControl)>();
        while (!stroke.IsEmpty)
        {
            var isControl = stroke[0] == '~';
            var digits = isControl ? stroke[1..] : stroke;
            var x = int.Parse(digits[0..1], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            var y = int.Parse(digits[1..2], NumberStyles.HexNumber, CultureInfo.InvariantCulture);
            knots.Add((new Point(x, y), isControl));
            stroke = digits[2..];
        }

        return knots;
    }

    /// <summary>Continues a polyline along a quadratic Bézier curve.</summary>
    private static void AppendCurve(List<Point> polyline, Point control, Point end)
    {
        var start = polyline[^1];
        for (var step = 1; step <= SegmentsPerCurve; step++)
        {
            var t = (double)step / SegmentsPerCurve;
            polyline.Add((1 - t) * (1 - t) * start + 2 * t * (1 - t) * control + t * t * end);
        }
    }

    // A tiny diamond, which makes a dot somewhat wider than a stroke.
    private static Point[] Dot(Point centre)
    {
        var across = new Point(DotRadius, 0);
        var up = new Point(0, DotRadius);
        return [centre + across, centre + up, centre - across, centre - up];
    }
}
