namespace FormCompiler.Processes;

/// <summary>
/// The processes that share a solve; by default just this one. All run the same program on the same mesh, dof numbers and vectors.
/// Each integrates over its own cells, so a matrix is the sum of the ranks' matrices. Every method is collective: all ranks call it, in the same order.
/// </summary>
internal class Communicator
{
    public static Communicator One { get; } = new();

    /// <summary>All processes of this program, once it has joined any others.</summary>
    public static Communicator World { get; set; } = One;

    public virtual int Rank => 0;

    public virtual int Count => 1;

    /// <summary>Whether this rank owns each cell, or null if it owns all.</summary>
    public virtual bool[]? OwnedCells(Mesh mesh) => null;

    /// <summary>Replaces the values by their sums over the ranks, which are the same on all to the last bit.</summary>
    public virtual void Sum(double[] values) { }

    public virtual bool Any(bool holds) => holds;

    /// <summary>Ends the program unless all ranks have the same values.</summary>
    public virtual void RequireSame(double[] values, string what) { }

    /// <summary>Does work that differs between the ranks and calls nothing collective. If it throws on one, it throws on all.</summary>
    public virtual void Separately(Action work) => work();

    /// <summary>Lets each rank add its share to arrays that all hold alike, and leaves all with the totals.</summary>
    public void Accumulate(double[][] targets, Action addShare)
    {
        if (Rank > 0)
        {
            Array.ForEach(targets, target => Array.Clear(target));
        }

        Separately(addShare);
        Array.ForEach(targets, Sum);
    }
}
