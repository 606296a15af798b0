using FormCompiler.Assembly;

namespace FormCompiler.Solvers;

/// <summary>The equations that a run of Newton's method solves: the problem's, under all or part of its load.</summary>
internal sealed class NewtonEquations(JacobianSystem jacobian, PartialLoad? load)
{
    // A fixed dof this near its value, relatively, has it but for round-off.
    private const double Imposed = 1e-15;

    private readonly DiscreteProblem _problem = jacobian.Problem;

    /// <inheritdoc cref="DiscreteProblem.Residual"/>
    public double[] Residual(double[] u) => UnderLoad(_problem.Residual(u));

    /// <inheritdoc cref="DiscreteProblem.FiniteResidual"/>
    public double[] FiniteResidual(double[] u) => UnderLoad(_problem.FiniteResidual(u));

    /// <summary>The linear equations for a step from u, with the Jacobian at a point that is mostly u itself.</summary>
    public LinearisedEquations Linearise(double[] u, double[] point, bool isNearLast)
    {
        var system = jacobian.At(point, isNearLast);
        var shortfall = ShortfallOfFixedDofs(u);
        if (Array.TrueForAll(_problem.Fixed.Dofs, dof => shortfall[dof] == 0))
        {
            return new LinearisedEquations(system, lifting: null);
        }

        using var phase = _problem.Context.Enter(Phase.Assembly);
        var product = new double[u.Length];
        var sink = new ProductSink(_problem.Space, shortfall, product);
        _problem.Integrator.AddJacobian(point, sink, Assembler.Support(_problem.Space, shortfall));
        _problem.Fixed.Clear(product);
        return new LinearisedEquations(system, new Lifting(shortfall, product));
    }

    private double[] UnderLoad(double[] residual)
    {
        load?.ReduceResidual(residual);
        return residual;
    }

    private double[] ShortfallOfFixedDofs(double[] u)
    {
        var shortfall = new double[u.Length];
        foreach (var (dof, fullValue) in _problem.Fixed.Dofs.Zip(_problem.Fixed.Values))
        {
            var value = load?.FixedValue(dof, fullValue) ?? fullValue;
            if (Math.Abs(value - u[dof]) > Imposed * Math.Abs(u[dof]))
            {
                shortfall[dof] = value - u[dof];
            }
        }

        return shortfall;
    }
}
