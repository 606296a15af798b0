using System.Runtime.ExceptionServices;

namespace FormCompiler.Algebra;

/// <summary>
/// The threads that a solve may use, and its cancellation. Callers split their work into pieces that do not depend on
/// <see cref="Count"/>, so that results do not either.
/// </summary>
internal sealed class Workers(int count, CancellationToken cancellation = default)
{
    public static Workers One { get; } = new(1);

    public static Workers All { get; } = new(Environment.ProcessorCount);

    public int Count { get; } = count;

    public CancellationToken Cancellation { get; } = cancellation;

    /// <summary>
    /// Calls body(piece, worker) for every piece. No two calls run at once with the same worker, which is below
    /// <see cref="Count"/>.
    /// </summary>
    public void For(int pieces, Action<int, int> body)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work(int worker)
        {
            try
            {
                while (failure is null)
                {
                    var piece = Interlocked.Increment(ref next);
                    if (piece >= pieces)
                    {
                        return;
                    }

                    Cancellation.ThrowIfCancellationRequested();
                    body(piece, worker);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        if (Math.Min(Count, pieces) <= 1)
        {
            Work(0);
        }
        else
        {
            Parallel.For(0, Math.Min(Count, pieces), Work);
        }

        failure?.Throw();
    }

    /// <summary>
    /// If there is a second thread, has it compute lazy values that will be needed soon. A failure is left for their
    /// first real use to meet.
    /// </summary>
    public void Anticipate(Action readLazyValues)
    {
        if (Count > 1)
        {
            Task.Run(readLazyValues).ContinueWith(task => task.Exception, TaskScheduler.Default);
        }
    }

    /// <summary>
    /// Calls body(start, end, worker) for consecutive ranges of the given size that cover 0 to length.
    /// </summary>
    public void ForRanges(int length, int size, Action<int, int, int> body) =>
        For((length + size - 1) / size, (piece, worker) =>
            body(piece * size, Math.Min(length, (piece + 1) * size), worker)
        );
}
