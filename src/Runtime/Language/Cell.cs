namespace FormCompiler;

/// <summary>The shape of a mesh's cells. Its value is the dimension.</summary>
public enum Cell
{
    /// <summary>A segment of a line.</summary>
    Interval = 1,

    /// <summary>A triangle in the plane.</summary>
    Triangle = 2,

    /// <summary>A tetrahedron in space.</summary>
    Tetrahedron = 3,
}
