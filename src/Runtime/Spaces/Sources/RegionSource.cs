using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>
/// One source for each cell region, or for each facet region. Where regions overlap, the later one holds. A name that
/// the mesh has for both kinds means the cells.
/// </summary>
internal sealed class RegionSource((Region Region, FieldSource Source)[] pieces) : FieldSource
{
    public override Sampler On(Mesh mesh, string name)
    {
        var isOnFacets = Array.ConvertAll(pieces, piece => mesh.IsOfFacetsAlone(piece.Region));
        return pieces.Length > 0 && !isOnFacets.Contains(false) ? OnFacets(mesh, name) : OnCells(mesh, name);
    }

    private Sampler OnCells(Mesh mesh, string name)
    {
        var cellSamplers = new Sampler?[mesh.CellCount];
        foreach (var (region, source) in pieces)
        {
            var sampler = source.On(mesh, name);
            foreach (var cell in mesh.CellsIn(region))
            {
                cellSamplers[cell] = sampler;
            }
        }

        return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            var sampler = cellSamplers[map.Cell] ?? throw InNoRegion(name, $"in the cell at {map.Centroid}");
            sampler(map, point, derivative, values);
        };
    }

    private Sampler OnFacets(Mesh mesh, string name)
    {
        var facetSamplers = new Dictionary<int, Sampler>();
        foreach (var (region, source) in pieces)
        {
            var sampler = source.On(mesh, name);
            foreach (var facet in mesh.FacetsIn(region))
            {
                facetSamplers[facet] = sampler;
            }
        }

        var sideFacets = mesh.Topology.CellEntities(mesh.Dimension - 1);
        return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            var firstSide = map.Cell * (mesh.Dimension + 1);
            for (var facet = 0; facet <= mesh.Dimension; facet++)
            {
                if (
                    facetSamplers.TryGetValue(sideFacets[firstSide + facet], out var sampler)
                    && map.IsOnFacet(point, facet)
                )
                {
                    sampler(map, point, derivative, values);
                    return;
                }
            }

            throw InNoRegion(name, $"at {point}");
        };
    }

    private ArgumentException InNoRegion(string name, string place)
    {
        var regions = string.Join(", ", pieces.Select(piece => piece.Region));
        return new ArgumentException(
            $"{name} has no value {place}, which is in none of its regions ({regions}). "
                + "Give it a value for every region."
        );
    }
}
