using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>One source for each cell region. Where regions overlap, the later one holds.</summary>
internal sealed class RegionSource((Region Region, FieldSource Source)[] pieces) : FieldSource
{
    public override Sampler On(Mesh mesh, string name)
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
            var sampler = cellSamplers[map.Cell] ?? throw InNoRegion(name, map.Centroid);
            sampler(map, point, derivative, values);
        };
    }

    private ArgumentException InNoRegion(string name, Point centroid)
    {
        var regions = string.Join(", ", pieces.Select(piece => piece.Region));
        return new ArgumentException(
            $"{name} has no value in the cell at {centroid}, which is in none of its regions ({regions}). "
                + "Give it a value for every region."
        );
    }
}
