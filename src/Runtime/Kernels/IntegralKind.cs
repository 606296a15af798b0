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
