namespace FormCompiler.Output.Pictures;

/// <summary>A flat piece of a cell: a triangle of a plane mesh, a side on a solid's boundary, or a section.</summary>
/// <param name="Cell">The cell that it belongs to.</param>
/// <param name="Side">The side that it lies in, if it is on the boundary of a solid.</param>
/// <param name="Shadow">The share of black that its colour gets for facing away from the light.</param>
/// <param name="PartNormal">Its unit normal, if it is one of the flat parts that stand for a curved cell.</param>
internal readonly record struct Piece(int Cell, int? Side = null, double Shadow = 0, Point? PartNormal = null);
