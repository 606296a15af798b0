using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The error in cells inside which the leading coefficient κ jumps. No polynomial has the kink that belongs there, so the dual misses it too.
/// Such a cell conducts like the mean ⟨κ⟩ where it should, across the jump, like 1/⟨1/κ⟩. That changes the goal by up to (⟨κ⟩⟨1/κ⟩ − 1) a_T(u, z).
/// </summary>
internal static class CutCells
{
    // A coefficient that varies less than this within a cell may just be smooth.
    private const double LeastContrast = 1.5;

    /// <summary>The size of that change for each cell, or null if no cell is cut.</summary>
    public static double[]? Doubts(Integrator integrator, double[] u, double[] z)
    {
        double[]? doubts = null;
        foreach (
            var integral in Array.FindAll(integrator.Equation, integral =>
                integral is { Kind: IntegralKind.Cell, IsRough: true, Derivative: { } kernel }
                && integrator.HasData(kernel)
            )
        )
        {
            foreach (var kernel in integral.PrincipalParts.Where(part => MayJump(part, integrator.Space.Element)))
            {
                var (mesh, survey) = (integrator.Space.Mesh, new Survey(integrator.Space.Mesh.CellCount));
                integrator.Add(integral, kernel, u, survey, Accuracy.Fine);
                if (survey.Gaps.AsSpan().ContainsAnyExcept(0))
                {
                    var energies = new double[mesh.CellCount];
                    integrator.Add(integral, kernel, u, new EnergySink(integrator.Space, u, z, energies));
                    Add(
                        mesh,
                        survey,
                        energies,
                        isGradient: integrator.Space.Element.Elements[kernel.Outputs[0].Test.Field].Mapping
                            == Mapping.Identity,
                        doubts ??= new double[mesh.CellCount]
                    );
                }
            }
        }

        return doubts;
    }

    // In H(div) the principal part may pair the values. Elsewhere such a term is no conductivity.
    private static bool MayJump(Kernel principal, MixedElement element) =>
        (
            principal.Outputs[0].Test.Derivative.Order > 0
            || element.Elements[principal.Outputs[0].Test.Field].Mapping != Mapping.Identity
        ) && Array.Exists(principal.Outputs, output => output.PerPoint);

    // Where the flux runs along the jump that formula is far too large. What is at stake is no more than a cell on the soft side holds.
    private static void Add(Mesh mesh, Survey survey, double[] energies, bool isGradient, double[] doubts)
    {
        for (var cell = 0; cell < doubts.Length; cell++)
        {
            if (survey.Gaps[cell] == 0)
            {
                continue;
            }

            var (own, ofAll, ofSoft) = (mesh.MapOf(cell), 0.0, 0.0);
            var softBelow = isGradient
                ? survey.Traces[cell] / UnitTrace(own, mesh.Dimension) / Math.Sqrt(LeastContrast)
                : 0;
            foreach (var vertex in mesh.CellVertices(cell))
            {
                foreach (var other in mesh.Topology.Unjoined.VertexCells[vertex])
                {
                    var map = mesh.MapOf(other);
                    var energy = Math.Abs(energies[other]) * own.Volume / map.Volume;
                    var isSoft =
                        survey.Gaps[other] == 0 && survey.Traces[other] < softBelow * UnitTrace(map, mesh.Dimension);
                    (ofAll, ofSoft) = (Math.Max(ofAll, energy), isSoft ? Math.Max(ofSoft, energy) : ofSoft);
                }
            }

            doubts[cell] += Math.Min(survey.Gaps[cell] * Math.Abs(energies[cell]), ofSoft > 0 ? ofSoft : ofAll);
        }
    }

    // What the reference cell makes of κ = 1 in ∫ κ ∇u·∇v.
    private static double UnitTrace(in CellMap map, int dimension)
    {
        var trace = 0.0;
        for (var vertex = 1; vertex <= dimension; vertex++)
        {
            trace += map.Volume * Math.Pow(map.CentralJacobian.Gradient(vertex).Length, 2);
        }

        return trace;
    }

    /// <summary>Takes the trace of a kernel's outputs as κ.</summary>
    private sealed unsafe class Survey(int cellCount) : Sink(new Arguments())
    {
        /// <summary>⟨κ⟩⟨1/κ⟩ − 1 in the cut cells.</summary>
        public double[] Gaps { get; } = new double[cellCount];

        /// <summary>The geometric mean of the least and the greatest κ.</summary>
        public double[] Traces { get; } = new double[cellCount];

        public override double[][] Targets => [Gaps, Traces];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            var (plan, weights) = (batch.Plan, batch.Plan.Placement.Rule.Weights);
            var diagonal = Array.FindAll(plan.Kernel.Outputs, output => output.Test == output.Trial);
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var (least, most, volume, sum, inverseSum) = (double.MaxValue, 0.0, 0.0, 0.0, 0.0);
                for (var point = 0; point < weights.Length; point++)
                {
                    var (trace, weight) = (1e-100, Math.Max(0, weights[point]));
                    foreach (var output in diagonal)
                    {
                        trace += Math.Abs(batch.Slots[(long)plan.SlotOf(output, point) * Simd.Lanes + lane]);
                    }

                    (least, most, volume, sum, inverseSum) = (
                        Math.Min(least, trace),
                        Math.Max(most, trace),
                        volume + weight,
                        sum + weight * trace,
                        inverseSum + weight / trace
                    );
                }

                Traces[batch.Cells[lane]] += Math.Sqrt(least * most);
                Gaps[batch.Cells[lane]] +=
                    most > LeastContrast * least ? Math.Max(0, sum * inverseSum / (volume * volume) - 1) : 0;
            }
        }
    }

    /// <summary>A bilinear form at two functions, cell by cell.</summary>
    private sealed unsafe class EnergySink(FunctionSpace space, double[] u, double[] z, double[] values)
        : Sink(new Arguments(space.Element.Basis, space.Element.Basis))
    {
        public override double[][] Targets => [values];

        [MethodImpl(Hot)]
        public override void Add(Batch batch)
        {
            for (var lane = 0; lane < batch.Count; lane++)
            {
                var dofs = space.DofsOf(batch.Cells[lane]);
                for (var entry = 0; entry < dofs.Length * dofs.Length; entry++)
                {
                    values[batch.Cells[lane]] +=
                        z[dofs[entry / dofs.Length]]
                        * u[dofs[entry % dofs.Length]]
                        * batch.Slots[(long)batch.Plan.Entries[entry] * Simd.Lanes + lane];
                }
            }
        }
    }
}
