using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// The dual problem F′(u; v, z) = M′(u; v) of a goal, linearised at u. A reaction F(u; ψ) needs no right side: it makes
/// z equal −ψ where the primal is fixed, and z is zero there otherwise.
/// </summary>
internal sealed class DualProblem
{
    private readonly DiscreteProblem _problem;
    private readonly double[] _u;

    public DualProblem(DiscreteProblem problem, double[] u, Goal goal)
    {
        (_problem, _u) = (problem, u);
        (GoalValue, var parts) = problem.Evaluate(goal, u);
        if (!parts.TrueForAll(part => double.IsFinite(part.Weight)))
        {
            throw new SolveException(
                $"The slope of the goal {goal} is not finite at this solution, so its error cannot be estimated. Use a function that is smooth there."
            );
        }

        Forms =
        [
            .. parts.Where(part => part.Part is FormGoal).Select(part => (((FormGoal)part.Part).Form, part.Weight)),
        ];
        Reactions =
        [
            .. parts.Where(part => part.Part is ReactionGoal).Select(part => ((ReactionGoal)part.Part, part.Weight)),
        ];
    }

    public double GoalValue { get; }

    public (FormDefinition Form, double Weight)[] Forms { get; }

    public (ReactionGoal Reaction, double Weight)[] Reactions { get; }

    /// <summary>Whether the derivative of any of those forms depends on u.</summary>
    public bool HasNonlinearForm =>
        Forms.Any(part =>
            part.Form.Integrals.Any(integral =>
                integral.Derivative?.Inputs.Any(input => input.Kind == Contract.InputKind.Unknown) == true
            )
        );

    /// <summary>Added to the right side in the enriched space, to linearise the goal somewhere else than at u.</summary>
    public double[]? Shift { get; set; }

    /// <summary>Calls back for each integral of the goal's forms, with the sink weighted to suit.</summary>
    public void ForEachIntegral(Sink sink, Action<IntegralDefinition, Sink> add)
    {
        foreach (var (form, weight) in Forms)
        {
            sink.Weight = weight;
            Array.ForEach(form.Integrals, integral => add(integral, sink));
        }
    }

    /// <summary>The dual's values at the fixed dofs of a space, and zero elsewhere.</summary>
    public double[] BoundaryValues(FunctionSpace space, FixedDofs fixedDofs)
    {
        var values = new double[space.DofCount];
        foreach (var (reaction, weight) in Reactions)
        {
            Vectors.Add(values, -weight, reaction.TestFunction(space, fixedDofs), values);
        }

        return values;
    }

    /// <summary>M′(u; φᵢ) − F′(u; φᵢ, z) for each basis function of a space; for those within the given cells, if there are any.</summary>
    public double[] Residual(FunctionSpace space, double[]? z, Accuracy accuracy, bool[]? cells = null)
    {
        using var phase = _problem.Context.Enter(Phase.Assembly);
        var (integrator, residual) = (
            _problem.Integrator,
            Shift is null || space == _problem.Space ? new double[space.DofCount] : [.. Shift]
        );
        foreach (var (form, weight) in Forms)
        {
            Array.ForEach(form.Integrals, integral =>
                integrator.Add(
                    integral,
                    integral.Derivative,
                    _u,
                    new VectorSink(space, residual) { Weight = weight },
                    accuracy,
                    cells
                )
            );
            if (NonFinite.IsIn(residual))
            {
                throw NonFinite.Trace(integrator, form, _u);
            }
        }

        if (z is not null)
        {
            var sink = new ProductSink(space, z, residual) { Weight = -1 };
            integrator.AddAdjoint(
                _u,
                sink,
                accuracy == Accuracy.Fine && space != _problem.Space ? Accuracy.Natural : Accuracy.Standard,
                cells ?? Assembler.Support(space, z)
            );
        }

        return residual;
    }

    /// <summary>Solves with the problem's own Jacobian, transposed, or with the adjoint of another space.</summary>
    public double[] Solve(LinearSystem system, Accuracy accuracy, double tolerance)
    {
        var boundary = Reactions.Length == 0 ? null : BoundaryValues(system.Space, system.Fixed);
        var z = system.Solve(
            Residual(system.Space, boundary, accuracy),
            transpose: system.Space == _problem.Space,
            tolerance
        );
        if (boundary is not null)
        {
            Vectors.Add(z, 1, boundary, z);
        }

        return z;
    }

    /// <summary>dM/dp = ∂M/∂p − ∂F/∂p (u; z), for each double parameter p.</summary>
    public Dictionary<string, double> Sensitivities()
    {
        var (integrator, parameters) = (_problem.Integrator, _problem.Setup.Definition.Parameters);
        if (Array.Find(parameters, parameter => parameter.IsOpaque).Name is { } opaque)
        {
            throw new InvalidOperationException(
                $"The sensitivities of {_problem.Setup.Definition.Name} would miss whatever acts through {opaque}, whose getter has code that cannot be differentiated. "
                    + "Write it with the arithmetic that forms allow, or give it a setter to make it a parameter of its own."
            );
        }

        var z = Solve(_problem.Linearise(_u, isNearLast: false), Accuracy.Standard, tolerance: 0);
        var derivatives = new Dictionary<string, double>();
        foreach (var index in Enumerable.Range(0, parameters.Length).Where(index => parameters[index].IsContinuous))
        {
            var cells = new double[_problem.Mesh.CellCount];
            void Add(IntegralDefinition integral, Sink sink) =>
                integrator.Add(
                    integral,
                    integral.Sensitivity?.Channel(index) is { Outputs.Length: > 0 } kernel ? kernel : null,
                    _u,
                    sink
                );
            ForEachIntegral(new CellSink(cells), Add);
            Array.ForEach(integrator.Equation, integral =>
                Add(integral, new TestedSink(_problem.Space, [z], [cells]) { Weight = -1 })
            );
            derivatives[parameters[index].Name] = NonFinite.IsIn(cells)
                ? throw new SolveException(
                    $"The derivative with respect to {parameters[index].Name} is not finite: the form is not differentiable in it at its present value."
                )
                : Summation.Of(cells);
        }

        return derivatives;
    }
}
