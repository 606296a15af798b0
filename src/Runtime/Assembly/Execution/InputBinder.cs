using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler.Assembly;

/// <summary>
/// Supplies what a kernel reads from a problem, and refuses what the user has left unset. A data field is readied for
/// the mesh when a kernel first reads it, so one that no kernel reads may be null.
/// </summary>
internal sealed class InputBinder(ProblemSetup setup, FunctionSpace space)
{
    private readonly BoundField?[] _data = new BoundField?[setup.Data.Length];

    /// <summary>The inputs of a kernel where the unknowns have the coefficients u.</summary>
    public KernelInputs Bind(Kernel kernel, double[] u)
    {
        foreach (var input in kernel.AllInputs)
        {
            var index = input.Jet.Field;
            if (input.Kind == InputKind.Parameter)
            {
                RequireValue(index);
            }
            else if (input.Kind == InputKind.Data)
            {
                _data[index] ??= BindField(index);
            }
        }

        return new KernelInputs(space, space.Mesh, setup.Element.Elements, u, setup.Parameters, _data);
    }

    private void RequireValue(int parameter)
    {
        if (double.IsNaN(setup.Parameters[parameter]) && !ListElements.IsAbsent(setup.Parameters[parameter]))
        {
            var name = setup.Definition.Parameters[parameter].Name;
            throw new SolveException(
                $"The parameter {name} of {setup.Definition.Name} is not finite: it is NaN. Give it a value."
            );
        }
    }

    private BoundField BindField(int index)
    {
        var name = setup.Definition.Data[index];
        if (setup.Data[index] is not { } field)
        {
            throw new InvalidOperationException(
                $"The field {name} of {setup.Definition.Name} is null. Give it a function or a solution before solving."
            );
        }

        var sampler = field.Source.On(space.Mesh, $"The field {name}");
        return new BoundField(
            sampler,
            CellBasis.ComponentCount(space.Mesh.Dimension, field.Rank),
            field.Source.IsConstant
        );
    }
}

/// <summary>All that a kernel reads.</summary>
/// <param name="Space">The space of the unknowns.</param>
/// <param name="Geometry">The mesh of that space, or the same cells with other maps.</param>
/// <param name="Elements">The problem's own elements, whose degrees a form may read.</param>
/// <param name="Coefficients">The unknowns' coefficients in that space.</param>
/// <param name="Parameters">The values of all the problem's parameters.</param>
/// <param name="Data">The problem's data fields. Those that the kernel does not read may be null.</param>
internal sealed record KernelInputs(
    FunctionSpace Space,
    Mesh Geometry,
    Element[] Elements,
    double[] Coefficients,
    double[] Parameters,
    BoundField?[] Data
);

/// <summary>A data field that is ready to be sampled on a mesh, and the number of components that it writes.</summary>
internal sealed record BoundField(Sampler Sampler, int Components, bool IsConstant);
