namespace FormCompiler.Adaptivity;

/// <summary>Why a run ended for one of its targets, with the exception if that was a failure.</summary>
internal sealed record Ending(StopReason Reason, Exception? Failure = null)
{
    /// <summary>Where the goal is unbounded.</summary>
    public Point? Place { get; init; }

    /// <summary>Why it is, and the cure, as the rest of a sentence.</summary>
    public string? Cause { get; init; }
}
