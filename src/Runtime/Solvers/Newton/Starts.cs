using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>Where Newton's method may begin. Zero is often the one place at which a form is singular or undefined, as log u is.</summary>
internal static class Starts
{
    /// <summary>
    /// The guess; then, if the user gave none, the means of the boundary values. Where the form is undefined there too, ones in place
    /// of zeros or, if it is the gradient that must not vanish, scattered values.
    /// </summary>
    public static IEnumerable<double[]> For(DiscreteProblem problem, double[] guess)
    {
        yield return guess;
        if (problem.Setup.Guesses.Length > 0)
        {
            yield break;
        }

        var (blocks, fixedDofs) = (problem.Space.DofBlocks, problem.Fixed);
        double Mean(Block block) =>
            block.Element.IsNodal
                ? fixedDofs.Values.Where((_, i) => blocks[fixedDofs.Dofs[i]] == block.Index).DefaultIfEmpty().Average()
                : 0;
        var means = Array.ConvertAll(problem.Space.Element.Blocks, Mean);
        var start = Array.ConvertAll(blocks, block => means[block]);
        if (Array.Exists(means, mean => mean != 0))
        {
            yield return start;
        }

        if (!IsDefinedAt(problem, start))
        {
            var ones = Array.ConvertAll(blocks, block =>
                means[block] == 0 && problem.Space.Element.Blocks[block].Element.IsNodal ? 1 : means[block]
            );
            yield return IsDefinedAt(problem, ones) ? ones : Scattered(start);
        }
    }

    /// <summary>A point above a start whose values and gradients vanish nowhere, so that even a p-Laplacian has a regular Jacobian there.</summary>
    public static double[] Scattered(double[] start)
    {
        var size = start.Max(Math.Abs) is var largest and > 0 ? largest : 1;
        return [.. start.Select((value, dof) => value + size * (0.5 + Vectors.Noise(dof)))];
    }

    /// <summary>
    /// Whether some vector unknown resists a change at u. If that Jacobian is singular, the cause is a missing support and not the start,
    /// and a step from elsewhere could end in a body that has turned over.
    /// </summary>
    public static bool HasStiffVector(DiscreteProblem problem, double[] u) =>
        problem
            .Space.Element.TensorRanks.Index()
            .Where(field => field.Item == 1)
            .Any(field =>
            {
                double[] change =
                [
                    .. problem.Space.DofFields.Select((own, dof) => own == field.Index ? Vectors.Noise(dof) : 0),
                ];
                return Vectors.Dot(change, AddJacobianTimes(problem, u, change, new double[u.Length])) != 0;
            });

    private static bool IsDefinedAt(DiscreteProblem problem, double[] u) =>
        !NonFinite.IsIn(AddJacobianTimes(problem, u, u, problem.Residual(u)));

    private static double[] AddJacobianTimes(DiscreteProblem problem, double[] u, double[] vector, double[] sum)
    {
        problem.Integrator.AddJacobian(u, new ProductSink(problem.Space, vector, sum));
        return sum;
    }
}
