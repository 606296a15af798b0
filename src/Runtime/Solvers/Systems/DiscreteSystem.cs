using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Solvers;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Storage;

namespace FormCompiler;

/// <summary>
/// The algebraic equations R(u) = 0 of a problem on a mesh, for those who bring their own solver. For a fixed dof the equation
/// is uᵢ − gᵢ = 0, and all the others take g in place of u there, so its row and column of the Jacobian are those of the identity.
/// One thread at a time may use an instance.
/// </summary>
public sealed class DiscreteSystem
{
    internal DiscreteSystem(DiscreteProblem problem) => Problem = problem;

    /// <summary>The number of equations and unknowns.</summary>
    public int DofCount => Problem.Space.DofCount;

    /// <summary>The dofs that conditions fix, ascending.</summary>
    public IReadOnlyList<int> FixedDofs => Array.AsReadOnly(Problem.Fixed.Dofs);

    internal DiscreteProblem Problem { get; }

    /// <summary>The dofs of one unknown or component, ascending.</summary>
    public IReadOnlyList<int> DofsOf(Unknown unknown)
    {
        Problem.Setup.RequireOwn(unknown.Owner.Definition, $"The unknown {unknown}");
        var (element, size) = (
            Problem.Space.Element,
            Problem.Space.Element.Elements[unknown.Part.Field].Basis.ValueSize
        );
        var blocks = element.BlocksOf(unknown.Part with { First = unknown.Part.First / size * size });
        return
        [
            .. Enumerable
                .Range(0, DofCount)
                .Where(dof => blocks.Contains(element.Blocks[Problem.Space.DofBlocks[dof]])),
        ];
    }

    /// <summary>The problem's initial guess, with the conditions imposed.</summary>
    public Vector<double> InitialGuess() => Wrap(Imposed(Wrap(Problem.Setup.GuessIn(Problem.Space))));

    /// <summary>R(u).</summary>
    public Vector<double> Residual(Vector<double> u)
    {
        var imposed = Imposed(u);
        var residual = Problem.FiniteResidual(imposed);
        Array.ForEach(Problem.Fixed.Dofs, dof => residual[dof] = u[dof] - imposed[dof]);
        return Wrap(residual);
    }

    /// <summary>R′(u), as a sparse matrix.</summary>
    public Matrix<double> Jacobian(Vector<double> u) =>
        Assemble(u, (point, sink) => Problem.Integrator.AddJacobian(point, sink));

    /// <summary>The transpose of R′(u), as a sparse matrix.</summary>
    public Matrix<double> Adjoint(Vector<double> u) =>
        Assemble(u, (point, sink) => Problem.Integrator.AddAdjoint(point, sink, Accuracy.Standard));

    /// <summary>The gradient of a goal with respect to u: the right side of the dual problem.</summary>
    public Vector<double> GoalDerivative(Goal goal, Vector<double> u)
    {
        var dual = new DualProblem(Problem, Imposed(u), goal);
        var derivative = dual.Residual(
            Problem.Space,
            dual.BoundaryValues(Problem.Space, Problem.Fixed),
            Accuracy.Standard
        );
        Problem.Fixed.Clear(derivative);
        return Wrap(derivative);
    }

    /// <summary>The function with these coefficients and the conditions imposed, to evaluate, save or refine further.</summary>
    public Solution ToSolution(Vector<double> u) =>
        new(Problem.Setup, Problem.Space, Imposed(u), "the caller's solver");

    /// <summary>The coefficients of a solution on this system's mesh.</summary>
    public Vector<double> CoefficientsOf(Solution solution)
    {
        Problem.Setup.RequireOwn(solution.Setup.Definition, "The solution");
        return solution.Mesh.Cells == Problem.Mesh.Cells
            ? Wrap([.. solution.Coefficients])
            : throw new ArgumentException(
                "The solution lives on another mesh. Discretise the problem on solution.Mesh.",
                nameof(solution)
            );
    }

    private static Vector<double> Wrap(double[] values) => Vector<double>.Build.Dense(values);

    private double[] Imposed(Vector<double> u)
    {
        var values =
            u.Count == DofCount
                ? u.ToArray()
                : throw new ArgumentException(
                    $"The vector has {u.Count} entries, but the system has {DofCount} dofs.",
                    nameof(u)
                );
        Problem.Fixed.Impose(values);
        return values;
    }

    private Matrix<double> Assemble(Vector<double> u, Action<double[], Sink> add)
    {
        var (point, sink) = (Imposed(u), Problem.Integrator.CreateMatrix(Problem.Space, isReused: false));
        add(point, sink);
        SparseMatrix matrix = sink.Matrix;
        LinearSystem.Eliminate(matrix, Problem.Fixed.Dofs);
        return NonFinite.IsIn(matrix.Values)
            ? throw NonFinite.Trace(Problem.Integrator, Problem.Setup.Definition.Residual, point)
            : Matrix<double>.Build.Sparse(
                SparseCompressedRowMatrixStorage<double>.OfCompressedSparseRowFormat(
                    DofCount,
                    DofCount,
                    matrix.Values.Length,
                    matrix.RowStarts,
                    matrix.Columns,
                    matrix.Values
                )
            );
    }
}
