using FormCompiler.Algebra;
using FormCompiler.Meshes;
using static System.FormattableString;

namespace FormCompiler.Solvers;

/// <summary>The error for data that does not balance, with what is left over.</summary>
internal static class Imbalance
{
    // A component of the force or the moment below this share of the largest is given as zero.
    private const double Negligible = 1e-6;

    /// <param name="problem">The problem.</param>
    /// <param name="set">The motions of which some are free.</param>
    /// <param name="residual">The residual that no solution can remove.</param>
    public static SolveException Of(DiscreteProblem problem, Motions set, double[] residual)
    {
        var definition = problem.Setup.Definition;
        var unknown = definition.Unknowns[set.Field];
        var works = Array.ConvertAll(set.Elementary, motion => -Vectors.Dot(motion, residual));
        var cause = set.IsOfBody
            ? OfBody(unknown.Name, set, works)
            : OfConstant(unknown.Rank > 0 ? $"{unknown.Name}[{set.Blocks[0].Copy}]" : unknown.Name, works[0]);
        return new SolveException(
            $"The system of {definition.Name} is singular and has no solution: {cause}"
                + SolverErrors.AdviceOnGuess(definition)
        );
    }

    private static string OfConstant(string name, double imbalance) =>
        Invariant($"{name} is free up to a constant, and the data is out of balance by {Math.Abs(imbalance):G3}. ")
        + $"Fix {name} on part of the boundary, or make the sources and the boundary fluxes sum to zero.";

    private static string OfBody(string name, Motions set, double[] works)
    {
        var least = Negligible * works.Max(Math.Abs);
        string Text(double[] components, double scale)
        {
            var numbers = components.Select(work => Invariant($"{(Math.Abs(work) > least ? scale * work : 0):G4}"));
            return components.Length == 1 ? numbers.First() : $"({string.Join(", ", numbers)})";
        }

        var dimension = set.Blocks.Length;
        return $"{name} is free to move as a rigid body, and its loads are out of balance. "
            + $"They leave a net force of {Text(works[..dimension], 1)} "
            + $"and a net moment of {Text(works[dimension..], set.Radius)} about "
            + $"{set.Centre.ToText(dimension, Negligible * set.Radius)}. "
            + $"Hold {name} with Fix or FixNormal, or balance the loads.";
    }
}
