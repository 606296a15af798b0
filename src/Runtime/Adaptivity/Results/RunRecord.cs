namespace FormCompiler.Adaptivity;

/// <summary>What the results of all targets of one run have in common.</summary>
/// <param name="Solution">The solution on the last level that was finished.</param>
/// <param name="Method">How the duals were found.</param>
/// <param name="Times">Where the time went.</param>
/// <param name="AuditTime">How much of it the audits took.</param>
/// <param name="Notes">What the run did that the user did not ask for, in sentences.</param>
internal sealed record RunRecord(
    Solution Solution,
    DualMethod Method,
    PhaseTimes Times,
    TimeSpan AuditTime,
    IReadOnlyList<string> Notes
);
