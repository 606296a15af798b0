using System.ComponentModel;
using FormCompiler.Spaces;

namespace FormCompiler.Kernels;

/// <summary>For generated code only. A scalar, vector or tensor field.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IField
{
    internal FieldSource Source { get; }

    internal int Rank { get; }
}
