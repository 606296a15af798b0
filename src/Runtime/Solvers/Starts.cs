using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>Where Newton's method may begin. Zero is often the one place at which a form is singular or undefined, as log u is.</summary>
internal static class Starts
{
    /// <summary>The guess; then, if the user gave none, the means of the boundary values; and where the form is undefined there too, ones for zeros.</summary>
    public static IEnumerable<double[]> For(DiscreteProblem problem, double[] guess)
    {
        yield return guess;
        if (problem.Setup.Guesses.Length > 0)
        {
            yield break;
        }

        var (blocks, fixedDofs) = (problem.Space.DofBlocks, problem.Fixed);
        double Mean(Block block) => block.Element.IsNodal ? fixedDofs.Values.Where((_, i) => blocks[fixedDofs.Dofs[i]] == block.Index).DefaultIfEmpty().Average() : 0;
        var means = Array.ConvertAll(problem.Space.Element.Blocks, Mean);
        var start = Array.ConvertAll(blocks, block => means[block]);
        if (Array.Exists(means, mean => mean != 0))
        {
            yield return start;
        }

        if (!IsDefinedAt(problem, start))
        {
            yield return Array.ConvertAll(blocks, block => means[block] == 0 && problem.Space.Element.Blocks[block].Element.IsNodal ? 1 : means[block]);
        }
    }

    /// <summary>A point above a start whose values and gradients vanish nowhere, so that even a p-Laplacian has a regular Jacobian there.</summary>
    public static double[] Scattered(double[] start)
    {
        var size = start.Max(Math.Abs) is var largest and > 0 ? largest : 1;
        return [.. start.Select((value, dof) => value + size * (0.5 + Vectors.Noise(dof)))];
    }

    private static bool IsDefinedAt(DiscreteProblem problem, double[] u)
    {
        var product = problem.Residual(u);
        problem.Integrator.AddJacobian(u, new ProductSink(problem.Space, u, product));
        return !NonFinite.IsIn(product);
    }
}
