using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.LinearSolvers;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>A Jacobian or an adjoint with its solver. Solutions are zero at the fixed dofs, and have zero mean where a constant is free.</summary>
internal sealed class LinearSystem : IDisposable
{
    private readonly Integrator _integrator;
    private readonly SolveContext _context;
    private readonly MatrixSink _sink;
    private readonly ILinearSolver _solver;
    private MeanConstraints? _means;
    private bool _isUsed;

    public LinearSystem(
        Integrator integrator,
        FunctionSpace space,
        FixedDofs fixedDofs,
        SolveContext context,
        bool isReused
    )
    {
        using var phase = context.Enter(Phase.Assembly);
        (_integrator, Space, Fixed, _context, _sink) = (
            integrator,
            space,
            fixedDofs,
            context,
            integrator.CreateMatrix(space, isReused)
        );
        var definition = integrator.Setup.Definition;
        var structure = Structures.Of(space, definition.IsSymmetric, integrator.Space) with
        {
            Unknowns = (space, Array.ConvertAll(definition.Unknowns, unknown => unknown.Name)),
        };
        _solver = context.Options.LinearSolver.Create(structure, context.Workers);
    }

    public FunctionSpace Space { get; }

    public FixedDofs Fixed { get; }

    public FreeConstant[] FreeConstants { get; private set; } = [];

    public string SolverName => _solver.Name;

    /// <summary>Gives the rows and columns of some dofs those of the identity, on each rank that has them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Eliminate(SparseMatrix matrix, int[] dofs)
    {
        var (starts, columns) = (matrix.RowStarts, matrix.Columns);
        foreach (var dof in dofs)
        {
            for (var entry = starts[dof]; entry < starts[dof + 1]; entry++)
            {
                var other = columns[entry];
                matrix.Values[entry] = matrix.Values[
                    starts[other] + columns.AsSpan(starts[other], starts[other + 1] - starts[other]).BinarySearch(dof)
                ] = other == dof ? 1 : 0;
            }
        }
    }

    /// <summary>Makes this the Jacobian at u.</summary>
    public void SetJacobian(double[] u, bool isNearLast) =>
        Set(u, sink => _integrator.AddJacobian(u, sink), isNearLast, null);

    /// <summary>Makes this the adjoint at u, in which the same constants are free as in the Jacobian.</summary>
    public void SetAdjoint(double[] u, int[] freeBlocks) =>
        Set(u, sink => _integrator.AddAdjoint(u, sink, Accuracy.Natural), isNearLast: false, freeBlocks);

    public double[] Solve(double[] rightSide, bool transpose = false, double tolerance = 0)
    {
        using var phase = _context.Enter(Phase.LinearSolves);
        var free = (double[])rightSide.Clone();
        Fixed.Clear(free);
        var x = Explained(() =>
            _means?.Solve(_solver, free, transpose, tolerance) ?? _solver.Solve(free, transpose, tolerance)
        );
        Fixed.Clear(x);
        return x;
    }

    /// <summary>For each free constant, the combination of the equations whose right sides must sum to zero.</summary>
    public double[][] SolvabilityConditions() =>
        _means is null ? [] : Explained(() => _means.NullVectors(_solver, transpose: true));

    /// <summary>|A| |u| in the free rows: the size of the terms that cancel in a residual, and so the scale of its round-off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Magnitudes(double[] u)
    {
        var (starts, columns, values, sizes) = (
            _sink.Matrix.RowStarts,
            _sink.Matrix.Columns,
            _sink.Matrix.Values,
            new double[u.Length]
        );
        for (var row = 0; row < sizes.Length; row++)
        {
            var size = 0.0;
            for (var entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                size += Math.Abs(values[entry] * u[columns[entry]]);
            }

            sizes[row] = size;
        }

        _context.Communicator.Sum(sizes);
        Fixed.Clear(sizes);
        Array.ForEach(FreeConstants, constant => sizes[constant.PinnedDof] = 0);
        return sizes;
    }

    public void Dispose() => _solver.Dispose();

    private void Set(double[] u, Action<Sink> assemble, bool isNearLast, int[]? freeBlocks)
    {
        var matrix = _sink.Matrix;
        using (_context.Enter(Phase.Assembly))
        {
            if (_isUsed)
            {
                Array.Clear(matrix.Values);
            }

            _isUsed = true;
            assemble(_sink);
            Eliminate(matrix, Fixed.Dofs);
            if (_context.Communicator.Any(NonFinite.IsIn(matrix.Values)))
            {
                throw NonFinite.Trace(_integrator, _integrator.Setup.Definition.Residual, u);
            }

            freeBlocks ??= FreeConstant.FindBlocks(Space, Fixed, matrix, _context.Communicator);
            if (!freeBlocks.SequenceEqual(FreeConstants.Select(constant => constant.Block.Index)))
            {
                (FreeConstants, isNearLast) = (
                    Array.ConvertAll(freeBlocks, block => new FreeConstant(Space, block)),
                    false
                );
            }

            _means = freeBlocks.Length == 0 ? null : new MeanConstraints(FreeConstants, matrix, _context.Communicator);
            Eliminate(matrix, Array.ConvertAll(FreeConstants, constant => constant.PinnedDof));
        }

        using var phase = _context.Enter(Phase.LinearSolves);
        Explained(() =>
        {
            _solver.Prepare(matrix, isNearLast);
            return matrix;
        });
    }

    private T Explained<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (NotFiniteNumberException overflow)
        {
            throw new SolveException(
                $"The solution of {_integrator.Setup.Definition.Name} is not finite, because its linear system overflows. Check the parameters and the data, or rescale the problem.",
                overflow
            );
        }
        catch (SingularMatrixException singular)
        {
            var definition = _integrator.Setup.Definition;
            var unknown =
                singular.Row < 0 && definition.Unknowns.Length > 1
                    ? "some unknown"
                    : definition.Unknowns[Space.DofFields[Math.Max(0, singular.Row)]].Name;
            var which = Space == _integrator.Space ? "The system" : "The dual system, one degree higher,";
            throw new SolveException(
                $"{which} of {definition.Name} is singular: the equations do not determine {unknown}. Fix it on enough of the boundary, on every separate part of the mesh"
                    + (definition.Unknowns.Length > 1 ? ", and check that the elements are a stable combination." : ".")
                    + (
                        definition.IsLinear
                            ? ""
                            : " If only the Jacobian at the start is singular, give an initial guess with StartFrom."
                    ),
                singular
            );
        }
    }
}
