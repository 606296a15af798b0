using FormCompiler.Elements;
using FormCompiler.Meshes;

namespace FormCompiler.Spaces;

/// <summary>A sum of multiples of other sources.</summary>
internal sealed class SumSource((double Weight, FieldSource Source)[] terms) : FieldSource
{
    public override Sampler On(Mesh mesh, string name)
    {
        var samplers = Array.ConvertAll(terms, term => term.Source.On(mesh, name));
        return (in CellMap map, Point point, MultiIndex derivative, Span<double> values) =>
        {
            Span<double> ofTerm = stackalloc double[values.Length];
            values.Clear();
            for (var term = 0; term < samplers.Length; term++)
            {
                samplers[term](map, point, derivative, ofTerm);
                for (var component = 0; component < values.Length; component++)
                {
                    values[component] += terms[term].Weight * ofTerm[component];
                }
            }
        };
    }
}
