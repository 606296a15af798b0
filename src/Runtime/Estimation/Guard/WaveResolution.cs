using System.Numerics;
using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// Recognises a mesh that is too coarse for the waves of a complex problem. The solution and the dual then both die out
/// or fall out of phase, and agree on an error that is far too small.
/// </summary>
internal static class WaveResolution
{
    // The diagonal of the mass term over that of the stiffness, at about five nodes for each wavelength.
    private const double LargestMassShare = 0.2;

    // A solution that one more degree changes by this share of its size is out of phase.
    private const double LargestChange = 0.3;

    // Below this mass share, a thousand nodes for each wavelength, such a change has another cause.
    private const double NegligibleMassShare = 1e-5;

    /// <summary>Indicators for the cells to refine, or null if the waves are resolved.</summary>
    /// <param name="primal">u_h.</param>
    /// <param name="enriched">The solver one degree higher.</param>
    public static double[]? Indicators(Primal primal, EnrichedDual enriched)
    {
        var shares = MassShares(primal);
        if (shares?.Max() > LargestMassShare)
        {
            return Array.ConvertAll(shares, share => share > LargestMassShare ? 1.0 : 0);
        }

        if (shares?.Max() < NegligibleMassShare || !ChangesMuch(primal.Enriched, enriched.Lifted, enriched.Error))
        {
            return null;
        }

        // The phase is lost where the cells are longest, and not where the error shows.
        return shares ?? primal.Problem.Mesh.VolumeShares();
    }

    /// <summary>
    /// Each cell's mass term over its stiffness, where their signs are those of a wave. Null for a system of first
    /// order, which has no stiffness.
    /// </summary>
    private static double[]? MassShares(Primal primal)
    {
        var integrator = primal.Problem.Integrator;
        var mass = new TraceSink(integrator.Space);
        var stiffness = new TraceSink(integrator.Space);
        foreach (var integral in integrator.Equation.Where(integral => integral.Kind == IntegralKind.Cell))
        {
            integrator.Add(integral, integral.WithoutDerivatives, primal.U, mass);
            integrator.Add(integral, integral.WithBothDerivatives, primal.U, stiffness);
        }

        double[]? shares = null;
        var cellCount = integrator.Space.Mesh.CellCount;
        for (var field = 0; field < mass.FieldCount; field++)
        {
            foreach (var cell in Enumerable.Range(0, cellCount).Where(cell => stiffness.At(cell, field) != 0))
            {
                shares ??= new double[cellCount];
                shares[cell] = Math.Max(shares[cell], -(mass.At(cell, field) / stiffness.At(cell, field)).Real);
            }
        }

        return shares;
    }

    private static bool ChangesMuch(FunctionSpace space, double[] u, double[] error)
    {
        // The first unknown speaks for all, since their units differ.
        var fieldCount = space.Element.Elements.Length / 2;
        var weights = Array.ConvertAll(space.DofFields, field => field % fieldCount == 0 ? 1.0 : 0);
        return Vectors.Norm(error, weights: weights) > LargestChange * Vectors.Norm(u, weights: weights);
    }

    /// <summary>The trace of each complex unknown's own block of an element matrix.</summary>
    private sealed unsafe class TraceSink(FunctionSpace space)
        : Sink(new Arguments(space.Element.Basis, space.Element.Basis))
    {
        // [cell, field], with the imaginary parts as fields of their own.
        private readonly double[] _traces = new double[space.Mesh.CellCount * space.Element.Elements.Length];

        public int FieldCount => space.Element.Elements.Length / 2;

        public override double[][] Targets => [_traces];

        public Complex At(int cell, int field) =>
            new(_traces[2 * cell * FieldCount + field], _traces[(2 * cell + 1) * FieldCount + field]);

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            var count = space.Element.DofCount;
            foreach (var block in space.Element.Blocks)
            {
                for (var column = block.Start; column < block.Start + block.Element.DofCount; column++)
                {
                    // The row is that of the real part of the same basis function.
                    var slot = batch.Plan.Entries[column % (count / 2) * count + column];
                    for (var lane = 0; lane < batch.Count; lane++)
                    {
                        var entry = batch.Slots[(long)slot * Simd.Lanes + lane];
                        _traces[2 * batch.Cells[lane] * FieldCount + block.Field] += entry;
                    }
                }
            }
        }
    }
}
