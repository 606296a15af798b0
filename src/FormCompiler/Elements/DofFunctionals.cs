namespace FormCompiler.Elements;

/// <summary>
/// The sparse form of <see cref="Element.InterpolationMatrix"/>. With the zeros left out, a dof reads a function only
/// on its own entity.
/// </summary>
internal sealed class DofFunctionals
{
    public DofFunctionals(Element element)
    {
        PointCount = element.InterpolationPoints.Length / element.Dimension;
        Terms = new FunctionalTerm[element.DofCount][];
        for (var dof = 0; dof < element.DofCount; dof++)
        {
            Terms[dof] = NonzeroTerms(element, dof);
        }
    }

    public int PointCount { get; }

    /// <summary>Dof i of a reference function is the sum of Terms[i].</summary>
    public FunctionalTerm[][] Terms { get; }

    private FunctionalTerm[] NonzeroTerms(Element element, int dof)
    {
        var valueSize = element.Basis.ValueSize;
        var terms = new List<FunctionalTerm>();
        for (var component = 0; component < valueSize; component++)
        {
            for (var point = 0; point < PointCount; point++)
            {
                var weight = element.InterpolationMatrix[(dof * valueSize + component) * PointCount + point];
                if (weight != 0)
                {
                    terms.Add(new FunctionalTerm(point, component, weight));
                }
            }
        }

        return [.. terms];
    }
}

/// <summary>A weight times one component of a function at one of the element's interpolation points.</summary>
internal sealed record FunctionalTerm(int Point, int Component, double Weight);
