namespace FormCompiler.Sketches;

/// <summary>The ways to combine two sketches.</summary>
internal enum Operation
{
    Union,
    Difference,
    Intersection,
}
