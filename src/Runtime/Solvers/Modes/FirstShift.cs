using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Meshes;

namespace FormCompiler.Solvers;

/// <summary>
/// Guesses a number just below the lowest eigenvalue, in the problem's own units. It is not zero, which is an
/// eigenvalue of a free body.
/// </summary>
internal static class FirstShift
{
    // The share of a stocky body's lowest eigenvalue. A slender one's is lower by the square of its slenderness.
    private const double ShareOfLowest = 1e-4;

    // With less than this share of the largest cell's eigenvalue, a free body's matrix would seem singular.
    private const double LeastShareOfCell = 1e-9;

    /// <param name="problem">The problem with an eigenvalue of zero.</param>
    /// <param name="mass">Its mass matrix.</param>
    public static double Of(DiscreteProblem problem, MassMatrix mass)
    {
        using var phase = problem.Context.Enter(Phase.Assembly);
        var stiffness = Stiffnesses(problem);
        var ofCells = stiffness.Zip(mass.Diagonal, (own, ofMass) => Math.Abs(own / ofMass)).Where(double.IsNormal);
        var mesh = problem.Mesh;
        var largestCell = Enumerable.Range(0, mesh.CellCount).Max(cell => mesh.MapOf(cell).Diameter);
        var share = ShareOfLowest * Math.Pow(largestCell / mesh.Bounds.Size.Length, 2);
        return -Math.Max(share, LeastShareOfCell) * ofCells.DefaultIfEmpty(1).Min();
    }

    /// <summary>The diagonal of A. Where a mixed method has none, that of its Schur complement stands in.</summary>
    private static double[] Stiffnesses(DiscreteProblem problem)
    {
        var sink = problem.Integrator.CreateMatrix(problem.Space, isReused: false);
        problem.Integrator.AddJacobian(new double[problem.Space.DofCount], sink);
        var matrix = sink.Matrix;
        var diagonal = MassMatrix.DiagonalOf(matrix, problem);
        var complement = new double[diagonal.Length];
        foreach (var row in Enumerable.Range(0, diagonal.Length).Where(row => diagonal[row] == 0))
        {
            for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                var pivot = Math.Abs(diagonal[matrix.Columns[entry]]);
                complement[row] += pivot == 0 ? 0 : Math.Pow(matrix.Values[entry], 2) / pivot;
            }
        }

        problem.Context.Communicator.Sum(complement);
        return Vectors.Sum(diagonal, 1, complement);
    }
}
