using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Native = System.Numerics.Vector<double>;
using Numerics = System.Numerics;
using Wide = System.Runtime.Intrinsics.Vector512<double>;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. Elementary functions at both vector widths. A truth value is 1 or 0.</summary>
/// <remarks>The long functions are not inlined, because that would multiply a kernel's JIT time.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class LaneMath
{
    private const MethodImplOptions Inlined = MethodImplOptions.AggressiveInlining;
    private const MethodImplOptions Called = MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization;

    /// <summary>√a, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Wide Sqrt(Wide a) => Vector512.Sqrt(a);

    /// <summary>√a, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Native Sqrt(Native a) => Numerics.Vector.SquareRoot(a);

    /// <summary>a &lt; b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Wide Less(Wide a, Wide b) => Vector512.LessThan<double>(a, b) & Wide.One;

    /// <summary>a &lt; b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Native Less(Native a, Native b) => Numerics.Vector.LessThan<double>(a, b) & Native.One;

    /// <summary>a ≤ b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Wide LessOrEqual(Wide a, Wide b) => Vector512.LessThanOrEqual<double>(a, b) & Wide.One;

    /// <summary>a ≤ b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Native LessOrEqual(Native a, Native b) => Numerics.Vector.LessThanOrEqual<double>(a, b) & Native.One;

    /// <summary>a = b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Wide Equal(Wide a, Wide b) => Vector512.Equals<double>(a, b) & Wide.One;

    /// <summary>a = b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Native Equal(Native a, Native b) => Numerics.Vector.Equals<double>(a, b) & Native.One;

    /// <summary>a where the condition is not zero, otherwise b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Wide Select(Wide condition, Wide a, Wide b) =>
        Vector512.ConditionalSelect(Vector512.Equals<double>(condition, Wide.Zero), b, a);

    /// <summary>a where the condition is not zero, otherwise b, in each lane.</summary>
    [MethodImpl(Inlined)]
    public static Native Select(Native condition, Native a, Native b) =>
        Numerics.Vector.ConditionalSelect(Numerics.Vector.Equals<double>(condition, Native.Zero), b, a);

    /// <summary>The sign of a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Wide Sign(Wide a) => Select(Less(Wide.Zero, Vector512.Abs(a)), Vector512.CopySign(Wide.One, a), a);

    /// <summary>The sign of a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Native Sign(Native a) =>
        Select(Less(Native.Zero, Numerics.Vector.Abs(a)), Numerics.Vector.CopySign(Native.One, a), a);

    /// <summary>exp a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Wide Exp(Wide a) => Vector512.Exp(a);

    /// <summary>exp a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Native Exp(Native a) => Numerics.Vector.Exp(a);

    /// <summary>ln a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Wide Log(Wide a) => Vector512.Log(a);

    /// <summary>ln a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Native Log(Native a) => Numerics.Vector.Log(a);

    /// <summary>sin a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Wide Sin(Wide a) => Vector512.Sin(a);

    /// <summary>sin a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Native Sin(Native a) => Numerics.Vector.Sin(a);

    /// <summary>cos a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Wide Cos(Wide a) => Vector512.Cos(a);

    /// <summary>cos a, in each lane.</summary>
    [MethodImpl(Called)]
    public static Native Cos(Native a) => Numerics.Vector.Cos(a);

    /// <summary>tan a, in each lane.</summary>
    public static Wide Tan(Wide a) => Map(a, a, static (x, _) => Math.Tan(x));

    /// <summary>tan a, in each lane.</summary>
    public static Native Tan(Native a) => Map(a, a, static (x, _) => Math.Tan(x));

    /// <summary>asin a, in each lane.</summary>
    public static Wide Asin(Wide a) => Map(a, a, static (x, _) => Math.Asin(x));

    /// <summary>asin a, in each lane.</summary>
    public static Native Asin(Native a) => Map(a, a, static (x, _) => Math.Asin(x));

    /// <summary>acos a, in each lane.</summary>
    public static Wide Acos(Wide a) => Map(a, a, static (x, _) => Math.Acos(x));

    /// <summary>acos a, in each lane.</summary>
    public static Native Acos(Native a) => Map(a, a, static (x, _) => Math.Acos(x));

    /// <summary>atan a, in each lane.</summary>
    public static Wide Atan(Wide a) => Map(a, a, static (x, _) => Math.Atan(x));

    /// <summary>atan a, in each lane.</summary>
    public static Native Atan(Native a) => Map(a, a, static (x, _) => Math.Atan(x));

    /// <summary>sinh a, in each lane.</summary>
    public static Wide Sinh(Wide a) => Map(a, a, static (x, _) => Math.Sinh(x));

    /// <summary>sinh a, in each lane.</summary>
    public static Native Sinh(Native a) => Map(a, a, static (x, _) => Math.Sinh(x));

    /// <summary>cosh a, in each lane.</summary>
    public static Wide Cosh(Wide a) => Map(a, a, static (x, _) => Math.Cosh(x));

    /// <summary>cosh a, in each lane.</summary>
    public static Native Cosh(Native a) => Map(a, a, static (x, _) => Math.Cosh(x));

    /// <summary>tanh a, in each lane.</summary>
    public static Wide Tanh(Wide a) => Map(a, a, static (x, _) => Math.Tanh(x));

    /// <summary>tanh a, in each lane.</summary>
    public static Native Tanh(Native a) => Map(a, a, static (x, _) => Math.Tanh(x));

    /// <summary>erf a, in each lane.</summary>
    public static Wide Erf(Wide a) => Map(a, a, static (x, _) => SpecialFunctions.Erf(x));

    /// <summary>erf a, in each lane.</summary>
    public static Native Erf(Native a) => Map(a, a, static (x, _) => SpecialFunctions.Erf(x));

    /// <summary>a to the power b, in each lane.</summary>
    public static Wide Pow(Wide a, Wide b) => Map(a, b, Math.Pow);

    /// <summary>a to the power b, in each lane.</summary>
    public static Native Pow(Native a, Native b) => Map(a, b, Math.Pow);

    /// <summary>The angle of the point (b, a), in each lane.</summary>
    public static Wide Atan2(Wide a, Wide b) => Map(a, b, Math.Atan2);

    /// <summary>The angle of the point (b, a), in each lane.</summary>
    public static Native Atan2(Native a, Native b) => Map(a, b, Math.Atan2);

    /// <summary>The value of the table with the key a at b, in each lane.</summary>
    public static Wide Lookup(Wide a, Wide b) => Map(a, b, LookupTable.ValueByKey);

    /// <summary>The value of the table with the key a at b, in each lane.</summary>
    public static Native Lookup(Native a, Native b) => Map(a, b, LookupTable.ValueByKey);

    /// <summary>The slope of the table with the key a at b, in each lane.</summary>
    public static Wide LookupSlope(Wide a, Wide b) => Map(a, b, LookupTable.SlopeByKey);

    /// <summary>The slope of the table with the key a at b, in each lane.</summary>
    public static Native LookupSlope(Native a, Native b) => Map(a, b, LookupTable.SlopeByKey);

    // Applies a function that has no vector form to one lane after another. A function of one argument ignores b.
    [MethodImpl(Called)]
    private static T Map<T>(T a, T b, Func<double, double, double> function)
        where T : unmanaged
    {
        var first = MemoryMarshal.Cast<T, double>(new Span<T>(ref a));
        var second = MemoryMarshal.Cast<T, double>(new Span<T>(ref b));
        for (var lane = 0; lane < first.Length; lane++)
        {
            first[lane] = function(first[lane], second[lane]);
        }

        return a;
    }
}
