using System.Runtime.CompilerServices;

namespace FormCompiler.Kernels;

/// <summary>One step of a plan: arithmetic on a workspace of slots, each with one number per SIMD lane.</summary>
internal abstract unsafe class PlanStep
{
    protected const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Floating-point operations per cell.</summary>
    public abstract int Operations { get; }

    public abstract void Run(double* workspace);
}

/// <summary>What a step does with the values that its target slots already hold.</summary>
internal enum WriteMode
{
    Replace,
    Add,
}
