namespace FormCompiler.Adaptivity;

/// <summary>Why a run ended for one of its targets, with the exception if that was a failure.</summary>
internal sealed record Ending(StopReason Reason, Exception? Failure = null);
