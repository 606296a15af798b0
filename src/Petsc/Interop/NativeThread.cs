using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace FormCompiler.Distributed;

/// <summary>
/// The one thread that calls PETSc and MPI. Neither is safe for several, and MPI must be finalised by the thread that
/// started it.
/// </summary>
internal static class NativeThread
{
    /// <summary>Orderings and factorisations recurse, and expect at least the stack of a C program.</summary>
    private const int StackBytes = 64 << 20;

    private static readonly BlockingCollection<Action> Queue = [];
    private static readonly Thread Worker = Start();
    private static int s_callers;

    public static bool IsCurrent => Thread.CurrentThread == Worker;

    public static bool IsBusy => Volatile.Read(ref s_callers) > 0;

    /// <summary>Does the work on the native thread and waits for it. Its exception is thrown here.</summary>
    public static T Run<T>(Func<T> work)
    {
        using var done = new ManualResetEventSlim(false, spinCount: 0);
        T? result = default;
        ExceptionDispatchInfo? failure = null;
        Interlocked.Increment(ref s_callers);
        Queue.Add(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            done.Set();
        });
        done.Wait();
        Interlocked.Decrement(ref s_callers);
        failure?.Throw();
        return result!;
    }

    private static Thread Start()
    {
        var thread = new Thread(Serve, StackBytes) { IsBackground = true, Name = "PETSc" };
        thread.Start();
        return thread;
    }

    private static void Serve()
    {
        foreach (var work in Queue.GetConsumingEnumerable())
        {
            work();
        }
    }
}
