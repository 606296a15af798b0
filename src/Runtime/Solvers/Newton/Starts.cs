using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// Where Newton's method may begin. Zero is often the one place at which a form is singular or undefined, as log u is.
/// </summary>
internal static class Starts
{
    /// <summary>
    /// The guess; then, if the user gave none, the means of the boundary values. Where the form is undefined there too,
    /// ones in place of zeros or, if it is the gradient that must not vanish, scattered values.
    /// </summary>
    public static IEnumerable<double[]> For(DiscreteProblem problem, double[] guess)
    {
        yield return guess;
        if (problem.Setup.Guesses.Length > 0)
        {
            yield break;
        }

        var space = problem.Space;
        var means = Array.ConvertAll(space.Element.Blocks, block => MeanFixedValue(problem, block));
        var atMeans = Constant(space, block => means[block.Index]);
        if (Array.Exists(means, mean => mean != 0))
        {
            yield return atMeans;
        }

        if (!IsDefinedAt(problem, atMeans))
        {
            double OneForZero(Block block) => means[block.Index] == 0 && block.Element.IsNodal ? 1 : means[block.Index];
            var atOnes = Constant(space, OneForZero);
            yield return IsDefinedAt(problem, atOnes) ? atOnes : Scattered(atMeans);
        }
    }

    /// <summary>
    /// A point above a start whose values and gradients vanish nowhere, so that even a p-Laplacian has a regular
    /// Jacobian there.
    /// </summary>
    public static double[] Scattered(double[] start)
    {
        var largest = start.Max(Math.Abs);
        var size = largest > 0 ? largest : 1;
        return [.. start.Select((value, dof) => value + size * (0.5 + Vectors.Noise(dof)))];
    }

    /// <summary>Whether some vector unknown resists a change at u.</summary>
    public static bool HasStiffVector(DiscreteProblem problem, double[] u)
    {
        var space = problem.Space;
        foreach (var (field, tensorRank) in space.Element.TensorRanks.Index())
        {
            if (tensorRank != 1)
            {
                continue;
            }

            double[] change = [.. space.DofFields.Select((own, dof) => own == field ? Vectors.Noise(dof) : 0)];
            var response = new double[u.Length];
            problem.Integrator.AddJacobian(u, new ProductSink(space, change, response));
            if (Vectors.Dot(change, response) != 0)
            {
                return true;
            }
        }

        return false;
    }

    // Only the dofs of a nodal element are values.
    private static double MeanFixedValue(DiscreteProblem problem, Block block)
    {
        if (!block.Element.IsNodal)
        {
            return 0;
        }

        var fixedDofs = problem.Fixed;
        var values = fixedDofs.Values.Where((_, i) => problem.Space.DofBlocks[fixedDofs.Dofs[i]] == block.Index);
        return values.DefaultIfEmpty().Average();
    }

    private static double[] Constant(FunctionSpace space, Func<Block, double> valueOf) =>
        Array.ConvertAll(space.DofBlocks, block => valueOf(space.Element.Blocks[block]));

    // F(u) + F′(u) u is finite only if both the residual and the Jacobian are.
    private static bool IsDefinedAt(DiscreteProblem problem, double[] u)
    {
        var sum = problem.Residual(u);
        problem.Integrator.AddJacobian(u, new ProductSink(problem.Space, u, sum));
        return !NonFinite.IsIn(sum);
    }
}
