namespace FormCompiler.Meshes.Reading;

/// <summary>A part of an array: along each index, where it starts, how far it steps, and how many it takes.</summary>
internal sealed record Hyperslab(double[] Starts, double[] Strides, double[] Counts)
{
    /// <summary>How many numbers it takes.</summary>
    public double Length => Counts.Aggregate(1.0, (product, count) => product * count);

    /// <summary>Refuses a part that is not within an array of this shape.</summary>
    public void CheckWithin(long[] shape)
    {
        var fits = shape.Length > 0 && Array.TrueForAll([Starts, Strides, Counts], row => row.Length == shape.Length);
        for (var axis = 0; fits && axis < shape.Length; axis++)
        {
            var areWhole = Array.TrueForAll([Starts[axis], Strides[axis], Counts[axis]], double.IsInteger);
            var last = Starts[axis] + Strides[axis] * (Counts[axis] - 1);
            fits = areWhole && Starts[axis] >= 0 && Strides[axis] >= 1 && Counts[axis] >= 1 && last < shape[axis];
        }

        if (!fits)
        {
            throw new InvalidDataException("a hyperslab does not fit its array. Save the mesh again.");
        }
    }

    /// <summary>The part of the values of an array that has this shape.</summary>
    public double[] Of(double[] values, long[] shape)
    {
        CheckWithin(shape);
        var part = new double[(int)Length];
        for (var index = 0; index < part.Length; index++)
        {
            long rest = index;
            long place = 0;
            long step = 1;
            for (var axis = shape.Length - 1; axis >= 0; axis--)
            {
                place += step * (long)(Starts[axis] + Strides[axis] * (rest % (long)Counts[axis]));
                rest /= (long)Counts[axis];
                step *= shape[axis];
            }

            part[index] = values[place];
        }

        return part;
    }
}
