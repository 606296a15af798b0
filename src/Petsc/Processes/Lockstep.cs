namespace FormCompiler.Distributed;

/// <summary>
/// Keeps ranks from waiting for one that will never come. Before each collective step they check that all are about
/// to take the same one. If not, or if one fails within a step and the others do not, the job ends with the cause.
/// </summary>
internal sealed class Lockstep
{
    /// <summary>How long a rank that has failed waits for the others, before it ends the job.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>Failed ranks meet on a communicator of their own, where no ordinary message can answer them.</summary>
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
    /// <param name="step">The kind of the step, on which the ranks must agree.</param>
    /// <param name="work">What the step does, which may include further steps.</param>
    /// <param name="detail">A size or a hash on which the ranks must agree too.</param>
    /// <param name="subject">What the detail describes.</param>
    public T Run<T>(CollectiveStep step, Func<T> work, long detail = 0, string subject = "data")
    {
        // Within a step none of the user's code runs, so nothing but a failure can part the ranks.
        if (NativeThread.IsCurrent)
        {
            return FailTogether(work);
        }

        return NativeThread.Run(() =>
        {
            Agree(step, detail, subject, vote: 0);
            return FailTogether(work);
        });
    }

    /// <inheritdoc cref="Run{T}"/>
    public void Run(CollectiveStep step, Action work, long detail = 0, string subject = "data") =>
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

    /// <summary>The lowest rank on which something holds, or the number of ranks if there is none.</summary>
    public int FirstWhere(bool holds, CollectiveStep step)
    {
        if (!NativeThread.IsCurrent)
        {
            return NativeThread.Run(() => FirstWhere(holds, step));
        }

        // The highest vote wins, so the lowest rank casts it.
        var vote = holds ? Mpi.Count - Mpi.Rank : 0;
        return Mpi.Count - (int)Agree(step, detail: 0, subject: "", vote);
    }

    /// <summary>Lets an exception through if all ranks have one, and otherwise ends the job.</summary>
    private T FailTogether<T>(Func<T> work)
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

    /// <summary>Ends the job unless all ranks give the same step and detail. Returns the highest vote.</summary>
    private long Agree(CollectiveStep step, long detail, string subject, long vote)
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
        var highestStep = (CollectiveStep)extremes[0];
        var lowestStep = (CollectiveStep)~extremes[1];
        var highestDetail = extremes[2];
        var lowestDetail = ~extremes[3];
        var highestVote = extremes[4];
        if (highestStep != lowestStep)
        {
            End(
                $"Some are at the step {highestStep} and some at {lowestStep}: "
                    + "one has failed or left, or they did not all call Solve, Evaluate and Save alike."
            );
        }
        else if (highestDetail != lowestDetail)
        {
            End($"They have different {subject}. Give all of them the same problem and mesh.");
        }

        _hasEnded = step == CollectiveStep.Exit;
        return highestVote;
    }

    /// <summary>Ends the job from all ranks at once, with the cause and each distinct last exception.</summary>
    private void End(string cause)
    {
        var report = $"The {Mpi.Count} ranks are out of step, which ends all of them. {cause}";
        var ownException = _lastException?.ToString() ?? "";
        var reported = new HashSet<string>();
        for (var rank = 0; rank < Mpi.Count; rank++)
        {
            var exception = Mpi.Broadcast(ownException, rank);
            if (exception.Length > 0 && reported.Add(exception))
            {
                report += $"{Environment.NewLine}The last exception on rank {rank} was {exception}";
            }
        }

        if (Mpi.Rank == 0)
        {
            Console.Error.WriteLine(report);
            Mpi.Abort();
        }

        // An earlier abort would end rank 0 before it has printed.
        Thread.Sleep(Patience);
        Mpi.Abort();
    }
}
