using FormCompiler.Algebra;
using FormCompiler.Elements;

namespace FormCompiler.Meshes;

/// <summary>
/// Curves a mesher's cells anew from their edges and from the surfaces that they lie on. A mesher places the other
/// nodes only so that no cell folds. The maps then have ripples of the highest order, which the elements must resolve
/// as well.
/// </summary>
internal static class SmoothInteriors
{
    // The foot of a point on a face is near, so a few steps of Newton's method reach round-off.
    private const int ProjectionSteps = 5;

    // A displacement below this share of a coordinate is round-off.
    private const double RoundOff = 64 * PointArithmetic.Epsilon;

    /// <summary>The mesh with smooth maps, or as it is if one of those would fold.</summary>
    public static Mesh Of(Mesh mesh)
    {
        if (mesh.Data.Maps is not { Basis: { Order: >= 3 } basis } maps)
        {
            return mesh;
        }

        var outlines = new Outlines(mesh.Data, mesh.Topology.Unjoined);
        var displacements = new Point[]?[mesh.CellCount];
        foreach (var cell in maps.Cells)
        {
            var controls = FromEdges(mesh.CurvedCellAt(cell), basis);
            foreach (var side in mesh.Dimension == 3 ? mesh.Data.SidesOf(cell) : [])
            {
                if (outlines.IsOutline(mesh.Topology.FirstSide(side)))
                {
                    AddFace(mesh, side, basis, controls);
                }
            }

            if (!JacobianSign.StaysAbove(0, mesh.Data.Straight(cell), basis, controls))
            {
                return mesh;
            }

            var noise = RoundOff * mesh.Data.Straight(cell).Centroid.Magnitude;
            displacements[cell] = Array.Exists(controls, control => control.Length > noise) ? controls : null;
        }

        return new Mesh(mesh.Data with { Maps = CellMaps.Of(basis, displacements) }, mesh.Topology);
    }

    private static Point[] FromEdges(CurvedCell given, Bernstein basis)
    {
        var dimension = basis.Dimension;
        var modes = EntityModes.Get(dimension, 1, basis.Order);
        var controls = new Point[basis.Count];
        for (var edge = 0; edge < ReferenceCell.Entities(dimension, 1).Length; edge++)
        {
            Point[] gaps =
            [
                .. modes.PointsOn(edge).Chunk(dimension).Select(reference => given.Displacement(reference)),
            ];
            modes.AddTo(controls, edge, modes.Fit(gaps));
        }

        return controls;
    }

    /// <summary>Adds the modes that take a face from where its edges put it onto the mesher's surface.</summary>
    private static void AddFace(Mesh mesh, int side, Bernstein basis, Point[] controls)
    {
        var (cell, facet) = Math.DivRem(side, mesh.Data.Corners);
        var straight = mesh.Data.Straight(cell);
        var smooth = new CurvedCell(straight, basis, controls);
        var modes = EntityModes.Get(3, 2, basis.Order);
        var gaps = new List<Point>();
        foreach (var reference in modes.PointsOn(facet).Chunk(3))
        {
            var position = straight.ToPhysical(reference) + smooth.Displacement(reference);
            gaps.Add(Foot(mesh.MapOf(cell), facet, reference, position) - position);
        }

        modes.AddTo(controls, facet, modes.Fit([.. gaps]));
    }

    /// <summary>
    /// The point of a face that is nearest to a position, searched from a reference point that it overwrites.
    /// </summary>
    private static Point Foot(CellMap map, int facet, double[] reference, Point position)
    {
        for (var step = 0; step < ProjectionSteps; step++)
        {
            var jacobian = map.JacobianAt(reference);
            var along = (position - map.ToPhysical(reference)).Across(jacobian.Normal(facet));
            for (var axis = 0; axis < reference.Length; axis++)
            {
                reference[axis] += jacobian.Gradient(axis + 1).Dot(along);
            }
        }

        return map.ToPhysical(reference);
    }
}
