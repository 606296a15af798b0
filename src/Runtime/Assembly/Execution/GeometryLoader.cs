using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Contract;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;

namespace FormCompiler.Assembly;

/// <summary>
/// Gives a kernel the geometry of a batch's cells, and says where in space its points lie. A kernel computes the map
/// from the reference cell out of the vertices, and nothing else in assembly knows that.
/// </summary>
internal sealed unsafe class GeometryLoader
{
    // [side, lane]: while cells are bent, the affine map that stands in for each at the plan's point.
    private readonly CellMap[] _tangentMaps = new CellMap[2 * Simd.Lanes];

    private Mesh _mesh = null!;
    private KernelPlan _plan = null!;
    private Workspace _workspace;
    private double _bendShare;

    private bool IsBent => _bendShare != 0;

    /// <summary>The slots that <see cref="Load"/> fills and the kernel reads.</summary>
    public static IEnumerable<int> LoadedSlots(KernelPlan plan) => plan.VertexSlots.Where(slot => slot != plan.Spare);

    /// <summary>
    /// Readies the loader for a plan, and fills in the geometry of the reference cell. Unless the share is zero, cells
    /// are bent by that share of the way onto the true shapes, and the plan must have a single point.
    /// </summary>
    public void Bind(Mesh mesh, KernelPlan plan, Workspace workspace, double bendShare)
    {
        _mesh = mesh;
        _plan = plan;
        _workspace = workspace;
        _bendShare = bendShare;
        foreach (var input in plan.Kernel.Inputs)
        {
            if (input.Kind == InputKind.ReferenceNormal)
            {
                FillReferenceNormal(input);
            }
            else if (input.Kind == InputKind.ReferencePoint)
            {
                FillReferencePoints(input);
            }
        }
    }

    /// <summary>Fills in the geometry of one side, given the cell of every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(int side, ReadOnlySpan<int> cells)
    {
        if (IsBent)
        {
            LoadTangentVertices(side, cells);
        }
        else
        {
            GatherVertices(side, cells);
        }
    }

    /// <summary>The map that the kernel sees for the cell that was loaded into a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellMap MapOf(int side, int lane, int cell) =>
        IsBent ? _tangentMaps[side * Simd.Lanes + lane] : _mesh.MapOf(cell);

    /// <summary>
    /// Where one of the plan's points lies. On a straight facet it is exact, since data may be undefined just outside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Point PositionOf(in CellMap map, ReadOnlySpan<double> reference) =>
        _plan.Placement.Facet is null || IsBent ? map.ToPhysical(reference) : map.ToPhysicalExactly(reference);

    private void FillReferenceNormal(KernelInput input)
    {
        var facet = _plan.Placement.OnSide(input.Jet.Side).Facet!.Value;
        _workspace[_plan.SlotOf(input)].Fill(ReferenceCell.Normal(_plan.Dimension, facet, input.Jet.Component));
    }

    private void FillReferencePoints(KernelInput input)
    {
        var rule = _plan.Placement.Rule;
        for (var point = 0; point < rule.Count; point++)
        {
            _workspace[_plan.SlotOf(input, point)].Fill(rule.Points[point * _plan.Dimension + input.Jet.Component]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherVertices(int side, ReadOnlySpan<int> laneCells)
    {
        var dimension = _plan.Dimension;
        var corners = dimension + 1;
        var slots = _workspace.Slots;

        // With fewer than three axes, the last is copied again, which spares the loop a branch.
        var second = Math.Min(1, dimension - 1);
        var third = dimension - 1;
        fixed (double* coordinates = _mesh.Coordinates)
        fixed (int* vertices = _mesh.Cells)
        fixed (int* targets = &_plan.VertexSlots[side * corners * dimension])
        fixed (int* cells = laneCells)
        {
            for (var corner = 0; corner < corners; corner++)
            {
                var x = slots + targets[corner * dimension] * Simd.Lanes;
                var y = slots + targets[corner * dimension + second] * Simd.Lanes;
                var z = slots + targets[corner * dimension + third] * Simd.Lanes;
                for (var lane = 0; lane < Simd.Lanes; lane++)
                {
                    var vertex = coordinates + (long)vertices[(long)cells[lane] * corners + corner] * dimension;
                    x[lane] = vertex[0];
                    y[lane] = vertex[second];
                    z[lane] = vertex[third];
                }
            }
        }
    }

    // The kernel is given the vertices of the affine map that is tangent to the bent cell at the plan's point.
    private void LoadTangentVertices(int side, ReadOnlySpan<int> cells)
    {
        var point = _plan.Placement.OnSide(side).Rule.Points;
        Span<double> vertices = stackalloc double[(_plan.Dimension + 1) * _plan.Dimension];
        var targets = _plan.VertexSlots.AsSpan(side * vertices.Length, vertices.Length);
        for (var lane = 0; lane < Simd.Lanes; lane++)
        {
            var map = _mesh.MapOf(cells[lane]);
            _tangentMaps[side * Simd.Lanes + lane] = map.TangentTowardShapes(point, _bendShare, vertices);
            for (var entry = 0; entry < vertices.Length; entry++)
            {
                _workspace[targets[entry]][lane] = vertices[entry];
            }
        }
    }
}
