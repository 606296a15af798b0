using System.ComponentModel;
using FormCompiler.Contract;

namespace FormCompiler.Kernels;

/// <summary>
/// For generated code only. An output or an unknown as a function of the solution, with kernels that serve at a point,
/// on a facet and on a cell. They are made when they are first needed.
/// </summary>
/// <param name="name">The name of the output's method, or of the unknown.</param>
/// <param name="rank">0 for a scalar, 1 for a vector and 2 for a tensor.</param>
/// <param name="rows">The length of a vector, or the number of a tensor's rows and of its columns.</param>
/// <param name="create">Makes the kernels. Each component has a channel, and one more holds the constant 1.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class FieldDefinition(string name, int rank, int rows, Func<IntegralDefinition> create)
{
    private readonly Lazy<IntegralDefinition> _kernels = new(create);

    // The views of the kernels keep their plans, so each is made once.
    private readonly IntegralDefinition?[] _components = new IntegralDefinition?[
        CellBasis.ComponentCount(rows, rank) + 1
    ];

    internal string Name { get; } = name;

    internal int Rank { get; } = rank;

    internal int Rows { get; } = rows;

    internal int ComponentCount => CellBasis.ComponentCount(Rows, Rank);

    /// <summary>The channel of the constant 1, whose integral is the size of a region.</summary>
    internal int UnitChannel => ComponentCount;

    /// <summary>The kernels of all components at once.</summary>
    internal IntegralDefinition Kernels => _kernels.Value;

    /// <summary>The unknowns that it reads.</summary>
    internal int[] Unknowns =>
        field ??= [
            .. Kernels
                .Value!.AllInputs.Where(input => input.Kind == InputKind.Unknown)
                .Select(input => input.Jet.Field)
                .Distinct(),
        ];

    /// <summary>The kernels of one component, as those of a goal are laid out.</summary>
    internal IntegralDefinition Component(int component, int parameterCount) =>
        LazyInitializer.EnsureInitialized(ref _components[component], () => Kernels.Channel(component, parameterCount));
}
