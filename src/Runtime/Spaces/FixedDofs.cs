namespace FormCompiler.Spaces;

/// <summary>An essential condition on some components of an unknown.</summary>
/// <param name="Part">The components.</param>
/// <param name="Regions">Facet regions.</param>
/// <param name="Value">What they equal there.</param>
/// <param name="Name">For messages.</param>
internal sealed record EssentialCondition(FieldPart Part, Region[] Regions, FieldSource Value, string Name)
{
    /// <summary>One side of each facet, as cell * (dimension + 1) + local facet.</summary>
    public IEnumerable<int> Sides(Mesh mesh) => Regions.SelectMany(mesh.SidesIn);
}

/// <summary>The dofs that conditions fix, and their values. Where two conditions meet, the later one holds.</summary>
internal sealed class FixedDofs
{
    public FixedDofs(FunctionSpace space, IReadOnlyList<EssentialCondition> conditions)
    {
        var (mesh, values) = (space.Mesh, new double[space.DofCount]);
        (Conditions, IsFixed) = (conditions, new bool[space.DofCount]);
        for (var i = conditions.Count - 1; i >= 0; i--)
        {
            var (condition, element) = (conditions[i], space.Element.Elements[conditions[i].Part.Field]);
            var interpolator = new Interpolator(
                space,
                condition.Part,
                condition.Value.On(mesh, condition.Name),
                values,
                IsFixed
            );
            foreach (var side in condition.Sides(mesh))
            {
                interpolator.Set(side / (mesh.Dimension + 1), element.FacetDofs(side % (mesh.Dimension + 1)));
            }
        }

        var dofs = new List<int>();
        for (int start = 0, found; (found = Array.IndexOf(IsFixed, true, start)) >= 0; start = found + 1)
        {
            dofs.Add(found);
        }

        Dofs = [.. dofs];
        Values = Array.ConvertAll(Dofs, dof => values[dof]);
    }

    public IReadOnlyList<EssentialCondition> Conditions { get; }

    public bool[] IsFixed { get; }

    public int[] Dofs { get; }

    /// <summary>One for each of <see cref="Dofs"/>.</summary>
    public double[] Values { get; }

    public void Impose(double[] coefficients)
    {
        for (var i = 0; i < Dofs.Length; i++)
        {
            coefficients[Dofs[i]] = Values[i];
        }
    }

    public void Clear(double[] vector) => Array.ForEach(Dofs, dof => vector[dof] = 0);
}
