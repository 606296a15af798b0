using FormCompiler.Kernels;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// Turns the failures of a linear solver into errors that name the problem, the unknown and the cure.
/// </summary>
/// <param name="problem">The problem whose matrix is solved.</param>
/// <param name="space">The space of the matrix: the problem's own, or the enriched one.</param>
/// <param name="cause">Explains a singular matrix.</param>
internal sealed class SolverErrors(DiscreteProblem problem, FunctionSpace space, SingularityCause? cause = null)
{
    private ProblemDefinition Definition => problem.Setup.Definition;

    /// <summary>The last sentence of a message about a singular system, if a guess could cure it.</summary>
    public static string AdviceOnGuess(ProblemDefinition definition) =>
        definition.IsLinear
            ? ""
            : " If only the Jacobian at the start is singular, give an initial guess with StartFrom.";

    public void Explaining(Action step)
    {
        try
        {
            step();
        }
        catch (NotFiniteNumberException overflow)
        {
            throw new SolveException(
                $"The solution of {Definition.Name} is not finite, because its linear system overflows. "
                    + "Check the parameters and the data, or rescale the problem.",
                overflow
            );
        }
        catch (SingularMatrixException singular)
        {
            throw new SolveException(DescribeSingular(singular.Row), singular);
        }
    }

    public T Explaining<T>(Func<T> step)
    {
        T result = default!;
        Explaining(() =>
        {
            result = step();
        });
        return result;
    }

    private string DescribeSingular(int row)
    {
        var system = space == problem.Space ? "The system" : "The dual system, one degree higher,";
        var ending = Definition.Unknowns.Length > 1 ? ", and check that the elements are a stable combination." : ".";
        return $"{system} of {Definition.Name} is singular: the equations do not determine {UnknownOf(row)}. "
            + (cause?.Describe(row) ?? $"Fix it on enough of the boundary, on every separate part of the mesh{ending}")
            + AdviceOnGuess(Definition);
    }

    // The row is negative where the solver does not know it.
    private string UnknownOf(int row)
    {
        if (Definition.Unknowns.Length == 1)
        {
            return Definition.Unknowns[0].Name;
        }

        return row < 0 ? "some unknown" : Definition.Unknowns[space.DofFields[row]].Name;
    }
}
