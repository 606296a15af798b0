using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Problems;
using FormCompiler.Spaces;
using static System.FormattableString;

namespace FormCompiler.Solvers;

/// <summary>
/// Reads the field of a largest or least value in the cells. It turns a least value into a largest by its sign.
/// </summary>
internal sealed class FieldProbe
{
    // Cells are bent by this share of the way onto their shapes, and the change is scaled up, so that none folds.
    private const double ShareOfGap = 1.0 / 64;

    // A gap below this share of its cell's thickness folds nothing, and closing all of it adds the least round-off.
    private const double SmallGap = 1e-4;

    private readonly ExtremeGoal _goal;
    private readonly double[] _u;
    private readonly Kernel? _kernel;
    private readonly FieldSampler _sampler;
    private readonly PointKernel _pointKernel;
    private readonly ShapeGap? _gap;

    /// <param name="problem">The problem.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="space">The problem's own space, or the enriched one.</param>
    /// <param name="u">The coefficients of the unknowns in that space.</param>
    /// <param name="isOnShapes">Whether those are for cells that lie exactly on their shapes.</param>
    public FieldProbe(DiscreteProblem problem, ExtremeGoal goal, FunctionSpace space, double[] u, bool isOnShapes)
    {
        _goal = goal;
        _u = u;
        Mesh = space.Mesh;
        _kernel = goal.Component.Kernels.Value;
        _sampler = new FieldSampler(problem.Setup, space, problem.Context.Workers);
        _pointKernel = new PointKernel(problem.Setup, Mesh, _kernel, (space, u));
        _gap = isOnShapes && Mesh.HasShapes ? Mesh.ShapeGap : null;
        HasData = _kernel is not null && problem.Setup.HasData(_kernel);
    }

    public Mesh Mesh { get; }

    /// <summary>Whether the field reads the position or data, and so must be read just inside each cell.</summary>
    public bool HasData { get; }

    private double Share => _gap!.RelativeSize < SmallGap ? 1 : ShareOfGap;

    /// <summary>The values as [cell of the list, point].</summary>
    public double[] Sample(int[] cells, QuadratureRule points)
    {
        var values = _sampler.Sample(_kernel, _u, cells, points, Mesh);
        if (_gap is not null)
        {
            int[] rows = [.. Enumerable.Range(0, cells.Length).Where(row => _gap.IsOnShape[cells[row]])];
            var bent = _sampler.Sample(
                _kernel,
                _u,
                Array.ConvertAll(rows, row => cells[row]),
                points,
                _gap.ClosedBy(Share)
            );
            for (var entry = 0; entry < bent.Length; entry++)
            {
                ref var value = ref values[rows[entry / points.Count] * points.Count + entry % points.Count];
                value += (bent[entry] - value) / Share;
            }
        }

        for (var entry = 0; entry < values.Length; entry++)
        {
            var reference = points.Points.AsSpan(entry % points.Count * Mesh.Dimension, Mesh.Dimension);
            values[entry] = Signed(values[entry], cells[entry / points.Count], reference);
        }

        return values;
    }

    public double At(CellPoint spot)
    {
        var reference = HasData ? CellPoints.JustInside(spot.Reference, Mesh.Dimension) : spot.Reference;
        Span<double> values = stackalloc double[2];
        _pointKernel.Evaluate(Mesh.MapOf(spot.Cell), reference, values[..1]);
        if (_gap?.IsOnShape[spot.Cell] == true)
        {
            _pointKernel.Evaluate(_gap.ClosedBy(Share).MapOf(spot.Cell), reference, values[1..]);
            values[0] += (values[1] - values[0]) / Share;
        }

        return Signed(values[0], spot.Cell, reference);
    }

    private double Signed(double value, int cell, ReadOnlySpan<double> reference) =>
        double.IsFinite(value)
            ? _goal.Sign * value
            : throw new SolveException(
                Invariant($"{_goal.Component.Name} is {value} at {Mesh.MapOf(cell).ToPhysical(reference)}, ")
                    + "so it has no largest or least value. Make it finite there, or take the goal on another region."
            );
}
