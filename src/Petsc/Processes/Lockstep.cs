namespace FormCompiler.Distributed;

/// <summary>What the ranks can only do together.</summary>
internal enum Step
{
    Partition,
    Sum,
    Vote,
    Compare,
    Report,
    Solve,
    Release,
    Exit,
}

/// <summary>
/// Keeps ranks from waiting for one that will never come. Before each collective step they check that all are about to take the
/// same one. If not, or if one fails within a step and the others do not, the job ends with the cause.
/// </summary>
internal sealed class Lockstep
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    // A rank that waits here for others to fail too must not be answered by their ordinary messages.
    private readonly Mpi _failures = new();
    private Exception? _lastException;
    private bool _hasEnded;

    public Lockstep()
    {
        if (Mpi.Count > 1)
        {
            AppDomain.CurrentDomain.FirstChanceException += (_, thrown) => _lastException = thrown.Exception;
        }
    }

    public Mpi Mpi { get; } = new();

    /// <summary>Runs a step on the native thread.</summary>
    /// <param name="step">Its kind.</param>
    /// <param name="work">It may take further steps.</param>
    /// <param name="detail">A size or a hash on which the ranks must agree too.</param>
    /// <param name="subject">What the detail describes.</param>
    public T Run<T>(Step step, Func<T> work, long detail = 0, string subject = "data")
    {
        // Within a step none of the user's code runs, so nothing but a failure can part the ranks.
        return NativeThread.IsCurrent
            ? FailingTogether(work)
            : NativeThread.Run(() =>
            {
                Agree(step, detail, subject, vote: 0);
                return FailingTogether(work);
            });
    }

    /// <summary>The lowest rank on which something holds, or the number of ranks if there is none.</summary>
    public int FirstWhere(bool holds, Step step) =>
        NativeThread.IsCurrent
            ? Mpi.Count - (int)Agree(step, 0, "", holds ? Mpi.Count - Mpi.Rank : 0)
            : NativeThread.Run(() => FirstWhere(holds, step));

    /// <inheritdoc cref="Run{T}"/>
    public void Run(Step step, Action work, long detail = 0, string subject = "data") =>
        Run(
            step,
            () =>
            {
                work();
                return true;
            },
            detail,
            subject
        );

    private T FailingTogether<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (Mpi.Count > 1 && !_hasEnded)
        {
            if (!_failures.Meet(Patience))
            {
                Console.Error.WriteLine($"Rank {Mpi.Rank} of {Mpi.Count} failed, which ends all of them: {error}");
                Mpi.Abort();
            }

            throw;
        }
    }

    /// <summary>Returns the highest vote.</summary>
    private long Agree(Step step, long detail, string subject, long vote)
    {
        if (_hasEnded)
        {
            throw new InvalidOperationException(
                "PETSc has been finalised, because the process is ending. Solve and save before it does."
            );
        }

        // The maximum of the complements gives the minimum.
        Span<long> extremes = [(long)step, ~(long)step, detail, ~detail, vote];
        Mpi.Maximum(extremes);
        if (extremes[0] != ~extremes[1])
        {
            End(
                $"Some are at the step {(Step)extremes[0]} and some at {(Step)~extremes[1]}: one has failed or left, or they did not all call Solve, Evaluate and Save alike."
            );
        }
        else if (extremes[2] != ~extremes[3])
        {
            End($"They have different {subject}. Give all of them the same problem and mesh.");
        }

        _hasEnded = step == Step.Exit;
        return extremes[4];
    }

    private void End(string cause)
    {
        var report = $"The {Mpi.Count} ranks are out of step, which ends all of them. {cause}";
        var own = _lastException?.ToString() ?? "";
        foreach (
            var (rank, exception) in Enumerable
                .Range(0, Mpi.Count)
                .Select(rank => (rank, Text: Mpi.Broadcast(own, rank)))
                .DistinctBy(last => last.Text)
        )
        {
            report +=
                exception.Length == 0 ? "" : $"{Environment.NewLine}The last exception on rank {rank} was {exception}";
        }

        if (Mpi.Rank == 0)
        {
            Console.Error.WriteLine(report);
            Mpi.Abort();
        }

        Thread.Sleep(Patience);
        Mpi.Abort();
    }
}
