namespace FormCompiler.Elements;

/// <summary>An element's dof functionals without their zeros, so that a dof reads a function only on its own entity.</summary>
internal sealed class DofFunctionals
{
    public DofFunctionals(Element element)
    {
        var size = element.Basis.ValueSize;
        PointCount = element.InterpolationPoints.Length / element.Dimension;
        Terms = new FunctionalTerm[element.DofCount][];
        for (var dof = 0; dof < element.DofCount; dof++)
        {
            var terms = new List<FunctionalTerm>();
            for (var entry = 0; entry < size * PointCount; entry++)
            {
                if (element.InterpolationMatrix[dof * size * PointCount + entry] is var weight and not 0)
                {
                    terms.Add(new FunctionalTerm(entry % PointCount, entry / PointCount, weight));
                }
            }

            Terms[dof] = [.. terms];
        }
    }

    public int PointCount { get; }

    /// <summary>Dof i of a reference function f is the sum over Terms[i] of the weight times that component of f at that point.</summary>
    public FunctionalTerm[][] Terms { get; }
}

internal sealed record FunctionalTerm(int Point, int Component, double Weight);
