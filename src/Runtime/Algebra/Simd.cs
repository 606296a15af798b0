using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Numerics = System.Numerics;

namespace FormCompiler.Algebra;

/// <summary>
/// The machine's own vector width. <c>Vector&lt;double&gt;</c> covers AVX2, SSE and NEON, but stays at 4 lanes on
/// AVX-512.
/// </summary>
internal static class Simd
{
    public static bool IsWide => Vector512.IsHardwareAccelerated;

    public static int Lanes => IsWide ? Vector512<double>.Count : Numerics.Vector<double>.Count;
}

/// <summary>Lets a loop be written once and compiled for <see cref="WideSimd"/> or <see cref="NativeSimd"/>.</summary>
internal unsafe interface ISimd<TVector>
    where TVector : unmanaged
{
    static abstract int Lanes { get; }

    static abstract TVector Broadcast(double value);

    static abstract TVector Load(double* source);

    static abstract void Store(TVector value, double* destination);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    /// <summary>Bit by bit, to clear the lanes in which the mask is zero.</summary>
    static abstract TVector Mask(TVector value, TVector mask);

    /// <summary>a b + c, fused where the machine can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);
}

internal readonly unsafe struct WideSimd : ISimd<Vector512<double>>
{
    public static int Lanes => Vector512<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<double> value, double* destination) => value.Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Mask(Vector512<double> value, Vector512<double> mask) => value & mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);
}

internal readonly unsafe struct NativeSimd : ISimd<Numerics.Vector<double>>
{
    public static int Lanes => Numerics.Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Broadcast(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Load(double* source) => Numerics.Vector.Load(source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Numerics.Vector<double> value, double* destination) =>
        Numerics.Vector.Store(value, destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Add(Numerics.Vector<double> a, Numerics.Vector<double> b) => a + b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Subtract(Numerics.Vector<double> a, Numerics.Vector<double> b) => a - b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Multiply(Numerics.Vector<double> a, Numerics.Vector<double> b) => a * b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> Mask(Numerics.Vector<double> value, Numerics.Vector<double> mask) =>
        value & mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Numerics.Vector<double> MultiplyAdd(
        Numerics.Vector<double> a,
        Numerics.Vector<double> b,
        Numerics.Vector<double> c
    ) => Numerics.Vector.MultiplyAddEstimate(a, b, c);
}
