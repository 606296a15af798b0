namespace FormCompiler.Processes;

/// <summary>
/// The processes, or ranks, that share a solve. This class is the case of just one, and the PETSc package overrides it
/// for MPI. All ranks run the same program on the same mesh, dof numbers and vectors. Each integrates over its own
/// cells, so a matrix is the sum of the ranks' matrices. Every method is collective: all ranks call it, in one order.
/// </summary>
internal class Communicator
{
    /// <summary>This process alone.</summary>
    public static Communicator One { get; } = new();

    /// <summary>All processes of this program, once it has joined any others.</summary>
    public static Communicator World { get; set; } = One;

    /// <summary>The number of this process, from 0.</summary>
    public virtual int Rank => 0;

    public virtual int Count => 1;

    /// <summary>Whether this rank owns each cell, or null if it owns all.</summary>
    public virtual bool[]? OwnedCells(Mesh mesh) => null;

    /// <summary>Replaces the values by their sums over the ranks, which are the same on all to the last bit.</summary>
    public virtual void Sum(double[] values) { }

    /// <summary>Whether something holds on at least one rank.</summary>
    public virtual bool Any(bool holds) => holds;

    /// <summary>Ends the program unless all ranks have the same values. The message says what they are.</summary>
    public virtual void RequireSame(double[] values, string what) { }

    /// <summary>
    /// Does work that differs between the ranks and calls nothing collective. If it throws on one, it throws on all.
    /// </summary>
    public virtual void Separately(Action work) => work();

    /// <summary>Lets each rank add its share to arrays that all hold alike, and leaves all with the totals.</summary>
    public void Accumulate(double[][] targets, Action addShare)
    {
        // What the arrays hold already must enter the sum only once.
        if (Rank > 0)
        {
            foreach (var target in targets)
            {
                Array.Clear(target);
            }
        }

        Separately(addShare);
        foreach (var target in targets)
        {
            Sum(target);
        }
    }
}
