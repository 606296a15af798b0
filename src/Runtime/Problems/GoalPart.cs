using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Problems;

/// <summary>A quantity that is assembled. A <see cref="Goal"/> is a function of one or more of them.</summary>
internal abstract record GoalPart;

/// <summary>The value of a [Goal] method.</summary>
internal sealed record FormGoal(FormDefinition Form) : GoalPart;

/// <summary>F(u; ψ), where ψ is 1 at one component's dofs on some fixed regions and 0 at all others.</summary>
internal sealed record ReactionGoal(FieldPart Part, Region[] Regions, string UnknownName) : GoalPart
{
    /// <summary>The coefficients of ψ in a space.</summary>
    public double[] TestFunction(FunctionSpace space, FixedDofs fixedDofs)
    {
        var one = new EssentialCondition(Part, Regions, FunctionSource.Of(_ => 1.0), "");
        var indicator = new FixedDofs(space, [one]);
        if (!Array.TrueForAll(indicator.Dofs, dof => fixedDofs.IsFixed[dof]))
        {
            throw new ArgumentException(
                $"{UnknownName} has no reaction on {string.Join(", ", Regions)}, because it is not fixed on all of "
                    + "that. Fix it there, or write the flux as a [Goal] over ds."
            );
        }

        var coefficients = new double[space.DofCount];
        indicator.Impose(coefficients);
        return coefficients;
    }
}

/// <summary>The derivative of a goal with respect to one of its parts.</summary>
internal sealed record PartSlope(GoalPart Part, double Slope);
