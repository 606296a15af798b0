using FormCompiler.Kernels;
using FormCompiler.Spaces;

namespace FormCompiler.Problems;

/// <summary>A problem as it stood when a solve began.</summary>
internal sealed record ProblemSetup(
    ProblemDefinition Definition,
    MixedElement Element,
    double[] Parameters,
    IField?[] Data,
    EssentialCondition[] Conditions,
    Guess[] Guesses
)
{
    private static readonly string[] CellNames = ["", "intervals", "triangles", "tetrahedra"];

    public void RequireSuitable(Mesh mesh)
    {
        ArgumentNullException.ThrowIfNull(mesh);
        if (mesh.Dimension != Definition.Dimension)
        {
            throw new ArgumentException(
                $"{Definition.Name} is written for {CellNames[Definition.Dimension]}, but this mesh has {CellNames[mesh.Dimension]}. Use a {Definition.Dimension}D mesh, or change the cell in [Problem].",
                nameof(mesh)
            );
        }
    }

    public void RequireOwn(ProblemDefinition owner, string what)
    {
        if (owner != Definition)
        {
            throw new ArgumentException(
                $"{what} belongs to the problem {owner.Name}, not to {Definition.Name}. Take it from the problem that is solved."
            );
        }
    }

    public int IndexOfParameter(string name) =>
        Array.FindIndex(Definition.Parameters, parameter => parameter.IsContinuous && parameter.Name == name)
            is var index
                and >= 0
            ? index
            : throw new ArgumentException(
                $"{Definition.Name} has no double parameter '{name}'. It has: "
                    + $"{string.Join(", ", Definition.Parameters.Where(parameter => parameter.IsContinuous).Select(parameter => parameter.Name).DefaultIfEmpty("none"))}."
            );

    public ProblemSetup WithParameter(int index, double value)
    {
        var parameters = (double[])Parameters.Clone();
        parameters[index] = value;
        return this with { Parameters = parameters };
    }

    /// <summary>The initial guess in a space: zero, except where the user gave one. The later guess holds.</summary>
    public double[] GuessIn(FunctionSpace space)
    {
        var (coefficients, isSet) = (new double[space.DofCount], new bool[space.DofCount]);
        for (var i = Guesses.Length - 1; i >= 0; i--)
        {
            new Interpolator(
                space,
                Guesses[i].Part,
                Guesses[i].Value.On(space.Mesh, Guesses[i].Name),
                coefficients,
                isSet
            ).SetAll();
        }

        return coefficients;
    }
}

internal sealed record Guess(FieldPart Part, FieldSource Value, string Name);
