using System.Collections.Concurrent;
using FormCompiler.Elements;

namespace FormCompiler.Kernels;

/// <summary>A placement taken apart into one for each of its points. They are kept, so that their plans are too.</summary>
internal static class SinglePoints
{
    private static readonly ConcurrentDictionary<Placement, Placement[]> Known = [];

    public static Placement[] Of(Placement placement) =>
        Known.GetOrAdd(placement, whole =>
            [
                .. Enumerable
                    .Range(0, whole.Rule.Count)
                    .Select(point =>
                        whole with
                        {
                            Rule = Single(whole.Rule, point),
                            MinusRule = whole.MinusRule is null ? null : Single(whole.MinusRule, point),
                        }
                    ),
            ]
        );

    private static QuadratureRule Single(QuadratureRule rule, int point) =>
        new(
            rule.Dimension,
            rule.Points[(point * rule.Dimension)..((point + 1) * rule.Dimension)],
            [rule.Weights[point]]
        );
}
