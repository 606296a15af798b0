using System.ComponentModel;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. What an integral runs over.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum IntegralKind
{
    /// <summary><c>dx</c>.</summary>
    Cell,

    /// <summary><c>ds</c>.</summary>
    BoundaryFacet,

    /// <summary><c>dS</c>.</summary>
    InteriorFacet,

    /// <summary><c>Dirac</c>.</summary>
    Point,
}

/// <summary>For generated code only. The terms of a form that share a measure. A kernel that would compute zero is null.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class IntegralDefinition(
    IntegralKind kind,
    (string? Name, int Tag)[] regions,
    bool isExact,
    bool isRough,
    Kernel? value,
    Kernel? derivative,
    Kernel? unrolled,
    Kernel? sensitivity,
    Kernel? location,
    Kernel? probe,
    string[] probeTexts
)
{
    internal IntegralKind Kind { get; } = kind;

    /// <summary>The integral covers their union, or everything if there are none.</summary>
    internal (string? Name, int Tag)[] Regions { get; } = regions;

    /// <summary>The quadrature makes no error.</summary>
    internal bool IsExact { get; } = isExact;

    /// <summary>The integrand may have a jump or a kink inside a cell.</summary>
    internal bool IsRough { get; } = isRough;

    internal Kernel? Value { get; } = value;

    /// <summary>With respect to the unknowns: a residual's Jacobian, or a goal's derivative as a vector.</summary>
    internal Kernel? Derivative { get; } = derivative;

    internal Kernel? Adjoint => field ??= Derivative?.Transposed();

    /// <summary>For each unknown, the terms of the derivative that pair its highest derivatives with each other.</summary>
    internal Kernel[] PrincipalParts =>
        LazyInitializer.EnsureInitialized(ref field, () => Derivative?.PrincipalParts() ?? []);

    /// <summary>The Jacobian's whole element matrix for the problem's own elements, from its first output slot on.</summary>
    internal Kernel? Unrolled { get; } = unrolled;

    /// <summary>The value's derivative with respect to each parameter, one per channel.</summary>
    internal Kernel? Sensitivity { get; } = sensitivity;

    /// <summary>The coordinates of a Dirac measure, one per channel.</summary>
    internal Kernel? Location { get; } = location;

    /// <summary>The operations that can leave the finite numbers, innermost first, one per channel.</summary>
    internal Kernel? Probe { get; } = probe;

    internal string[] ProbeTexts { get; } = probeTexts;

    /// <summary>The measure as a form would write it.</summary>
    internal string Measure =>
        Kind switch
        {
            IntegralKind.Cell => "dx",
            IntegralKind.BoundaryFacet => "ds",
            IntegralKind.InteriorFacet => "dS",
            _ => "Dirac",
        }
        + (
            Regions.Length == 0
                ? ""
                : $"[{string.Join(", ", Regions.Select(region => region.Name is null ? FormattableString.Invariant($"{region.Tag}") : $"\"{region.Name}\""))}]"
        );
}
