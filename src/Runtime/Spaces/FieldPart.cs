namespace FormCompiler.Spaces;

/// <summary>A run of one field's components, in row-major order: all of them, a tensor's row, or just one.</summary>
/// <param name="Field">The index of the unknown.</param>
/// <param name="First">The first component of the run.</param>
/// <param name="Count">The number of components in the run.</param>
internal sealed record FieldPart(int Field, int First, int Count)
{
    /// <summary>The component after the run's last.</summary>
    public int End => First + Count;

    /// <summary>One of the equal runs that make up this one: a component if their size is 1, or else a row.</summary>
    public FieldPart Narrowed(int index, int size, string name)
    {
        var count = Count / size;
        if (index < 0 || index >= count)
        {
            var noun = size == 1 ? "components" : "rows";
            throw new ArgumentOutOfRangeException(
                nameof(index),
                index,
                $"{name} has {count} {noun}, counted from zero."
            );
        }

        return new FieldPart(Field, First + index * size, size);
    }
}
