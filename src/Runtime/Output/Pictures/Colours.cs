using System.Runtime.CompilerServices;

namespace FormCompiler.Output.Pictures;

/// <summary>Colours as 0xRRGGBB.</summary>
internal static class Colours
{
    public const int Paper = 0xFFFFFF,
        Ink = 0x1F2937,
        Muted = 0x5F6B7A,
        Rule = 0xE3E7EC,
        Blank = 0xF1F4F8;
    public const int Blue = 0x1F66B3,
        Orange = 0xDD7A14,
        Green = 0x1A8553,
        Red = 0xC0262D,
        Grey = 0x98A2B0;

    private static readonly int[] Distinct =
    [
        Blue,
        Orange,
        Green,
        Red,
        0x8556B8,
        0x14A0B0,
        0xD45C9E,
        0x8C6239,
        0xA3A319,
        0x33415C,
    ];

    // Blue to red through a light middle: it does not rely on telling red from green, and dark mesh lines show on all of it.
    private static readonly int[] Ramp = [0x3D5AA9, 0x5B9BD0, 0xA5D8E6, 0xF4F4C4, 0xFDC871, 0xF07C42, 0xBE2B2F];

    public static int Category(int index) => Distinct[index % Distinct.Length];

    public static int OnRamp(double share)
    {
        var position = share * (Ramp.Length - 1);
        var below = Math.Min((int)position, Ramp.Length - 2);
        return Mix(Ramp[below], Ramp[below + 1], position - below);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Mix(int from, int to, double share)
    {
        var weight = (uint)(256 * share);
        return (int)(
            (((uint)from & 0xFF00FF) * (256 - weight) + ((uint)to & 0xFF00FF) * weight) >> 8 & 0xFF00FF
            | (((uint)from & 0xFF00) * (256 - weight) + ((uint)to & 0xFF00) * weight) >> 8 & 0xFF00
        );
    }

    public static string Css(int colour) => $"#{colour:x6}";
}
