using FormCompiler.Kernels;

namespace FormCompiler.Assembly;

/// <summary>The domains found so far on one mesh. Integrals with the same measure share one, in any form.</summary>
internal sealed class DomainCache(Mesh mesh, bool[]? ownedCells)
{
    private readonly Dictionary<IntegralDefinition, Domain> _domains = [];

    public Domain Of(IntegralDefinition integral)
    {
        if (!_domains.TryGetValue(integral, out var domain))
        {
            var alike = _domains.Keys.FirstOrDefault(known => HaveSameMeasure(known, integral));
            domain = alike is null ? new Domain(mesh, integral, ownedCells) : _domains[alike];
            _domains[integral] = domain;
        }

        return domain;
    }

    private static bool HaveSameMeasure(IntegralDefinition a, IntegralDefinition b) =>
        a.Kind == b.Kind && a.Regions.SequenceEqual(b.Regions);
}
