namespace FormCompiler.Spaces;

/// <summary>The dofs that conditions fix, and their values. Where two conditions meet, the later one holds.</summary>
internal sealed class FixedDofs
{
    public FixedDofs(FunctionSpace space, IReadOnlyList<EssentialCondition> conditions)
    {
        Conditions = conditions;
        IsFixed = new bool[space.DofCount];
        var coefficients = new double[space.DofCount];

        // A dof keeps the first value that it is given, so the last condition goes first.
        for (var i = conditions.Count - 1; i >= 0; i--)
        {
            Interpolate(conditions[i], space, coefficients);
        }

        Dofs = IndicesOfTrue(IsFixed);
        Values = Array.ConvertAll(Dofs, dof => coefficients[dof]);
    }

    public IReadOnlyList<EssentialCondition> Conditions { get; }

    /// <summary>For each dof of the space, whether a condition fixes it.</summary>
    public bool[] IsFixed { get; }

    /// <summary>The fixed dofs, in ascending order.</summary>
    public int[] Dofs { get; }

    /// <summary>The value of each of <see cref="Dofs"/>.</summary>
    public double[] Values { get; }

    /// <summary>Gives the fixed dofs their values.</summary>
    public void Impose(double[] coefficients)
    {
        for (var i = 0; i < Dofs.Length; i++)
        {
            coefficients[Dofs[i]] = Values[i];
        }
    }

    /// <summary>Sets the entries of the fixed dofs to zero.</summary>
    public void Clear(double[] vector)
    {
        foreach (var dof in Dofs)
        {
            vector[dof] = 0;
        }
    }

    // Few dofs are fixed, and IndexOf passes over the others with SIMD.
    private static int[] IndicesOfTrue(bool[] flags)
    {
        var indices = new List<int>();
        var index = Array.IndexOf(flags, true);
        while (index >= 0)
        {
            indices.Add(index);
            index = Array.IndexOf(flags, true, index + 1);
        }

        return [.. indices];
    }

    private void Interpolate(EssentialCondition condition, FunctionSpace space, double[] coefficients)
    {
        var mesh = space.Mesh;
        var element = space.Element.Elements[condition.Part.Field];
        var sampler = condition.Value.On(mesh, condition.Name);
        var interpolator = new Interpolator(space, condition.Part, sampler, coefficients, IsFixed);
        foreach (var side in condition.Sides(mesh))
        {
            var (cell, facet) = Math.DivRem(side, mesh.Dimension + 1);
            interpolator.Set(cell, element.FacetDofs(facet));
        }
    }
}
