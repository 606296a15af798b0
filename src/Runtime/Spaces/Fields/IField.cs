using System.ComponentModel;
using FormCompiler.Spaces;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. A scalar, vector or tensor field.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IField
{
    internal FieldSource Source { get; }

    /// <summary>The tensor rank: 0 for a scalar, 1 for a vector and 2 for a tensor.</summary>
    internal int Rank { get; }
}
