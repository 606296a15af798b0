using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>A problem on one mesh: its space, its fixed dofs, and the Jacobian that Newton's method and the dual problem share.</summary>
internal sealed class DiscreteProblem : IDisposable
{
    private LinearSystem? _system;
    private double[]? _linearisedAt;

    public DiscreteProblem(ProblemSetup setup, Mesh mesh, SolveContext context)
        : this(setup, CreateSpace(setup, mesh, context), context) { }

    public DiscreteProblem(ProblemSetup setup, FunctionSpace space, SolveContext context)
    {
        using var phase = context.Enter(Phase.Assembly);
        (Context, Integrator, Fixed) = (
            context,
            new Integrator(setup, space, context.Workers, context.Communicator),
            new FixedDofs(space, setup.Conditions)
        );
        context.Communicator.RequireSame(setup.Parameters, "parameters");
        context.Communicator.RequireSame(Fixed.Values, "boundary values");
    }

    public SolveContext Context { get; }

    public Integrator Integrator { get; }

    public FixedDofs Fixed { get; }

    public ProblemSetup Setup => Integrator.Setup;

    public FunctionSpace Space => Integrator.Space;

    public Mesh Mesh => Space.Mesh;

    /// <summary>The Jacobian, wherever it was last assembled.</summary>
    public LinearSystem System =>
        _system ??= new LinearSystem(Integrator, Space, Fixed, Context, isReused: !Setup.Definition.IsLinear);

    /// <summary>The relative size of the Newton step that was last taken with the Jacobian: how far from the solution it was assembled.</summary>
    public double LastStep { get; set; } = double.PositiveInfinity;

    /// <summary>F(u; φᵢ), zero at the fixed dofs. It may hold values that are not finite.</summary>
    public double[] Residual(double[] u)
    {
        using var phase = Context.Enter(Phase.Assembly);
        var residual = Integrator.Residual(u);
        Fixed.Clear(residual);
        return residual;
    }

    public double[] FiniteResidual(double[] u) =>
        Residual(u) is var residual && NonFinite.IsIn(residual)
            ? throw NonFinite.Trace(Integrator, Setup.Definition.Residual, u)
            : residual;

    /// <summary>The Jacobian at u. The caller does not change u afterwards.</summary>
    public LinearSystem Linearise(double[] u, bool isNearLast)
    {
        if (_linearisedAt != u && (_linearisedAt is null || !Setup.Definition.IsLinear))
        {
            isNearLast &= _linearisedAt is not null;
            _linearisedAt = null;
            System.SetJacobian(u, isNearLast);
            _linearisedAt = u;
        }

        return System;
    }

    /// <summary>The value of a goal, and its derivative with respect to each of its parts.</summary>
    public (double Value, List<(GoalPart Part, double Weight)> Parts) Evaluate(Goal goal, double[] u)
    {
        Setup.RequireOwn(goal.Owner, $"The goal {goal}");
        return goal.Linearise(part =>
            part switch
            {
                ReactionGoal reaction => Vectors.Dot(Integrator.Residual(u), reaction.TestFunction(Space, Fixed)),
                _ => Summation.Of(Integrator.Functional(((FormGoal)part).Form, u)),
            }
        );
    }

    /// <summary>Frees the Jacobian and its factors.</summary>
    public void Dispose()
    {
        _system?.Dispose();
        (_system, _linearisedAt) = (null, null);
    }

    private static FunctionSpace CreateSpace(ProblemSetup setup, Mesh mesh, SolveContext context)
    {
        setup.RequireSuitable(mesh);
        using var phase = context.Enter(Phase.Assembly);
        return new FunctionSpace(mesh, setup.Element);
    }
}
