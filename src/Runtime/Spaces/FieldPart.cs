namespace FormCompiler.Spaces;

/// <summary>A run of one field's components, in row-major order: all of them, a tensor's row, or just one.</summary>
/// <param name="Field">The index of the unknown.</param>
/// <param name="First">The first component of the run.</param>
/// <param name="Count">The number of components in the run.</param>
internal sealed record FieldPart(int Field, int First, int Count)
{
    /// <summary>The component after the run's last.</summary>
    public int End => First + Count;
}
