using FormCompiler.LinearSolvers;

namespace FormCompiler.Distributed;

/// <summary>A way to solve, in PETSc's options. Those of the user come last, and so prevail.</summary>
/// <param name="Options">All of them.</param>
/// <param name="IsDirect">It factorises with pivoting, so a zero pivot means a singular matrix.</param>
internal sealed record Method(string Options, bool IsDirect)
{
    private const int FewestRowsForMultigrid2D = 200_000,
        FewestRowsForMultigrid3D = 20_000;

    /// <summary>The methods to try, each if the one before it fails.</summary>
    public static IEnumerable<Method> For(SystemStructure structure, int rows, UserOptions user)
    {
        if (user.Preconditioner is not (null or "lu" or "cholesky") || user.Has("-pc_factor_mat_solver_type"))
        {
            yield return user.Preconditioner is null
                ? Mumps(structure, user, spareMemory: 60)
                : new Method(user.Text, IsDirect: false);
            yield break;
        }

        if (
            user.Preconditioner is null
            && structure is { IsElliptic: true, Dimension: > 1 }
            && rows >= (structure.Dimension == 2 ? FewestRowsForMultigrid2D : FewestRowsForMultigrid3D)
        )
        {
            yield return new Method(
                $"-ksp_type {(structure.IsSymmetric ? "cg" : "gmres")} -ksp_norm_type unpreconditioned -ksp_max_it 500 {Multigrid(structure)} {user.Text}",
                IsDirect: false
            );
        }

        // Pivoting in a saddle point can need far more room than the analysis foresees.
        yield return Mumps(structure, user, spareMemory: 60);
        yield return Mumps(structure, user, spareMemory: 1000);
    }

    private static Method Mumps(SystemStructure structure, UserOptions user, int spareMemory) =>
        new(
            $"-ksp_type preonly -pc_type {(structure.IsSymmetric ? "cholesky" : "lu")} -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 {spareMemory} {user.Text}",
            IsDirect: true
        );

    // Smoothed aggregation makes use of the rigid motions. For hypre, these are the settings that keep the coarse matrices sparse.
    private static string Multigrid(SystemStructure structure) =>
        structure.Unknowns!.Value.Space.Element.Blocks.Length > 1
            ? "-pc_type gamg"
            : "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF"
                + (structure.Dimension == 3 ? " -pc_hypre_boomeramg_strong_threshold 0.5" : "");
}
