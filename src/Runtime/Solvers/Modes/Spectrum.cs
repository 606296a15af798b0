using static System.FormattableString;

namespace FormCompiler.Solvers;

/// <summary>The lowest modes of an eigenvalue problem on one mesh.</summary>
/// <param name="Problem">The problem, with an eigenvalue of zero.</param>
/// <param name="Modes">The modes, by ascending eigenvalues.</param>
/// <param name="SolverName">The method that solved the linear systems.</param>
internal sealed record Spectrum(DiscreteProblem Problem, Mode[] Modes, string SolverName)
{
    // Round-off above this share of an eigenvalue is worth a note.
    private const double NotableRoundOff = 1e-6;

    /// <summary>What they are counted from, or null if the first is the lowest of all.</summary>
    public required double? Above { get; init; }

    /// <summary>The nearest eigenvalue that is not counted, if the search met one.</summary>
    public required double? NearestBelow { get; init; }

    /// <summary>The shift at which they were found.</summary>
    public required double Shift { get; init; }

    /// <summary>Throws unless there are so many.</summary>
    public Spectrum Requiring(int count)
    {
        var range = Above is null ? "" : Invariant($" above {Above}");
        return Modes.Length >= count
            ? this
            : throw new SolveException(
                $"{Problem.Setup.Definition.Name} has only {Modes.Length} eigenvalues{range} on this mesh, but {count} "
                    + "are needed. Refine the mesh, and check the size and the sign of the terms with Eigenvalue."
            );
    }

    public Solution SolutionOf(int index)
    {
        var mode = Modes[index];
        var context = Problem.Context;
        string[] notes =
        [
            .. context.Notes,
            .. Problem.Fixed.Notes,
            .. PointSupports.Notes(LoadedSupports(mode)),
            .. NotesOn(mode),
        ];
        var record = new SolveRecord(SolverName, NewtonIterations: 1, NewtonRescue.None, context.Times)
        {
            Notes = notes,
        };
        return new Solution(
            Problem.Setup.WithEigenvalue(mode.Eigenvalue),
            Problem.Space,
            mode.U,
            context.Options,
            record
        );
    }

    /// <summary>The supports at points and on edges that carry some of a mode's inertia.</summary>
    public List<LoadedSupport> LoadedSupports(Mode mode)
    {
        (double[], double[]) Scales()
        {
            var inertia = Problem.Residual(mode.U);
            return (inertia, inertia);
        }

        // A rigid motion has none.
        return mode.Eigenvalue == 0
            ? []
            : PointSupports.Loaded(Problem.WithEigenvalue(mode.Eigenvalue), mode.U, Scales);
    }

    private static IEnumerable<string> NotesOn(Mode mode)
    {
        if (mode.RoundOff > NotableRoundOff * Math.Abs(mode.Eigenvalue))
        {
            yield return Invariant(
                $"Round-off leaves the eigenvalue {mode.Eigenvalue:G6} uncertain by {mode.RoundOff:0e0}. "
            ) + "Unless it stands for zero, the body is too slender or its coefficients differ too much.";
        }

        if (mode.ImaginaryPart != 0)
        {
            yield return Invariant(
                $"The eigenvalue is one of the complex pair {mode.Eigenvalue:G6} ± {mode.ImaginaryPart:G6} i. "
            ) + "The value is its real part, and the mode is one real function of the two that the pair spans.";
        }
    }
}
