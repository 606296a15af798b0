using FormCompiler.LinearSolvers;

namespace FormCompiler.Distributed;

/// <summary>A way to solve, in PETSc's options. Those of the user come last, and so prevail.</summary>
/// <param name="Options">The library's options, followed by the user's.</param>
/// <param name="IsDirect">Whether it factorises with pivoting, so that a zero pivot means a singular matrix.</param>
internal sealed record PetscMethod(string Options, bool IsDirect)
{
    // Smaller systems are left to MUMPS, whose factors fill in much sooner in 3D.
    private const int FewestRowsForMultigrid2D = 200_000;
    private const int FewestRowsForMultigrid3D = 20_000;

    /// <summary>The memory that MUMPS sets aside beyond what its analysis foresees.</summary>
    private const int SparePercent = 60;

    /// <summary>Pivoting in a saddle point can need far more room than the analysis foresees.</summary>
    private const int SparePercentOnRetry = 1000;

    /// <summary>Multigrid that has not converged by then does not suit the problem.</summary>
    private const int MostMultigridIterations = 500;

    /// <summary>These settings keep hypre's coarse matrices sparse.</summary>
    private const string Hypre =
        "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
        + "-pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF";

    /// <summary>The methods to try, each if the one before it fails.</summary>
    public static PetscMethod[] For(SystemStructure structure, int rows, UserOptions user)
    {
        var mumps = Mumps(structure, user, SparePercent);
        var asWritten = new PetscMethod(user.Text, IsDirect: false);
        if (user.Has("-pc_factor_mat_solver_type"))
        {
            return [user.Preconditioner is null ? mumps : asWritten];
        }

        if (user.Preconditioner is not (null or "lu" or "cholesky"))
        {
            return [asWritten];
        }

        var roomyMumps = Mumps(structure, user, SparePercentOnRetry);
        if (user.Preconditioner is null && SuitsMultigrid(structure, rows))
        {
            return [Multigrid(structure, user), mumps, roomyMumps];
        }

        return [mumps, roomyMumps];
    }

    private static bool SuitsMultigrid(SystemStructure structure, int rows)
    {
        var fewestRows = structure.Dimension == 2 ? FewestRowsForMultigrid2D : FewestRowsForMultigrid3D;
        return structure.IsElliptic && structure.Dimension > 1 && rows >= fewestRows;
    }

    private static PetscMethod Mumps(SystemStructure structure, UserOptions user, int sparePercent)
    {
        var factorisation = structure.IsSymmetric ? "cholesky" : "lu";
        var options =
            $"-ksp_type preonly -pc_type {factorisation} -pc_factor_mat_solver_type mumps "
            + $"-mat_mumps_icntl_14 {sparePercent} {user.Text}";
        return new PetscMethod(options, IsDirect: true);
    }

    private static PetscMethod Multigrid(SystemStructure structure, UserOptions user)
    {
        var krylov = structure.IsSymmetric ? "cg" : "gmres";
        var options =
            $"-ksp_type {krylov} -ksp_norm_type unpreconditioned -ksp_max_it {MostMultigridIterations} "
            + $"{MultigridPreconditioner(structure)} {user.Text}";
        return new PetscMethod(options, IsDirect: false);
    }

    private static string MultigridPreconditioner(SystemStructure structure)
    {
        // A vector gets smoothed aggregation, which makes use of the rigid motions.
        var isVector = structure.Unknowns!.Value.Space.Element.Blocks.Length > 1;
        if (isVector)
        {
            return "-pc_type gamg";
        }

        return structure.Dimension == 3 ? $"{Hypre} -pc_hypre_boomeramg_strong_threshold 0.5" : Hypre;
    }
}
