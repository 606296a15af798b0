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
                setup.RequireValue(index);
            }
            else if (input.Kind == InputKind.Data)
            {
                _data[index] ??= setup.BindData(index, space.Mesh);
            }
        }

        return new KernelInputs(space, space.Mesh, setup.Element.Elements, u, setup.Parameters, _data);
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
