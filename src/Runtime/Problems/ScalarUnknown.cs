using FormCompiler.Problems;
using FormCompiler.Spaces;

namespace FormCompiler;

/// <summary>A scalar unknown, or one component of a vector or tensor.</summary>
public sealed class ScalarUnknown : Unknown
{
    internal ScalarUnknown(ProblemState owner, FieldPart part, string name)
        : base(owner, part, name) { }

    /// <summary>
    /// Fixes the value on the facets of a region, or of several. Where two conditions meet, the later one holds.
    /// </summary>
    public void Fix(Region region, double value) => AddCondition([region], new ScalarField(value));

    /// <inheritdoc cref="Fix(Region, double)"/>
    public void Fix(Region region, Func<Point, double> value) => AddCondition([region], new ScalarField(value));

    /// <inheritdoc cref="Fix(Region, double)"/>
    public void Fix(Region region, ScalarField value) => AddCondition([region], value);

    /// <inheritdoc cref="Fix(Region, double)"/>
    public void Fix(IEnumerable<Region> regions, double value) => AddCondition(regions, new ScalarField(value));

    /// <inheritdoc cref="Fix(Region, double)"/>
    public void Fix(IEnumerable<Region> regions, Func<Point, double> value) =>
        AddCondition(regions, new ScalarField(value));

    /// <inheritdoc cref="Fix(Region, double)"/>
    public void Fix(IEnumerable<Region> regions, ScalarField value) => AddCondition(regions, value);

    /// <summary>
    /// Sets the initial guess of Newton's method, which is otherwise zero: a value, a function, or an earlier solution
    /// on any mesh.
    /// </summary>
    public void StartFrom(double guess) => SetGuess(new ScalarField(guess));

    /// <inheritdoc cref="StartFrom(double)"/>
    public void StartFrom(Func<Point, double> guess) => SetGuess(new ScalarField(guess));

    /// <inheritdoc cref="StartFrom(double)"/>
    public void StartFrom(ScalarField guess) => SetGuess(guess);

    /// <summary>
    /// The residual tested with 1 on a region where this is fixed: the force that a support exerts, or the heat that
    /// flows in. It includes every <c>ds</c> term that covers the region. As a goal it converges faster than the same
    /// quantity written as a boundary integral of derivatives.
    /// </summary>
    public Goal Reaction(params Region[] regions) => ReactionOn(regions);
}
