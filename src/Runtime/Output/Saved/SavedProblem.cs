using FormCompiler.Kernels;
using FormCompiler.Problems;
using static System.FormattableString;

namespace FormCompiler.Output.Saved;

/// <summary>The part of a saved solution that says which problem it solves.</summary>
internal static class SavedProblem
{
    public static void Write(BinaryWriter writer, Solution solution)
    {
        var definition = solution.Setup.Definition;
        writer.Write(definition.Name);
        writer.Write(definition.Dimension);
        writer.WriteList(definition.Unknowns, unknown =>
        {
            writer.Write(unknown.Name);
            writer.Write(unknown.Family.ToString());
            writer.Write(unknown.Degree);
            writer.Write(unknown.Rank);
        });
        writer.WriteList([.. solution.Parameters], parameter =>
        {
            writer.Write(parameter.Key);
            writer.Write(parameter.Value);
        });
    }

    /// <summary>The problem's setup with the saved parameters.</summary>
    public static ProblemSetup Read(BinaryReader reader, ProblemSetup setup, bool allowOtherParameters)
    {
        var saved = Describe(
            reader.ReadString(),
            reader.ReadInt32(),
            reader.ReadList(() =>
                Describe(reader.ReadString(), reader.ReadString(), reader.ReadInt32(), reader.ReadInt32())
            )
        );
        if (saved != Describe(setup.Definition))
        {
            throw new InvalidDataException(
                $"it holds a solution of {saved}, not of {Describe(setup.Definition)}. Load it with the problem that saved it."
            );
        }

        var values = reader.ReadList(() => (reader.ReadString(), reader.ReadDouble())).ToDictionary();
        var now = setup
            .Definition.Parameters.Select((parameter, index) => (parameter.Name, Value: setup.Parameters[index]))
            .ToArray();
        var changes = now.Where(parameter =>
                !values.TryGetValue(parameter.Name, out var old) || !old.Equals(parameter.Value)
            )
            .Select(parameter =>
                Invariant(
                    $"{parameter.Name} was {(values.TryGetValue(parameter.Name, out var old) ? old : "absent")} and is {parameter.Value}"
                )
            )
            .Concat(
                values
                    .ExceptBy(now.Select(parameter => parameter.Name), old => old.Key)
                    .Select(old => Invariant($"{old.Key} was {old.Value} and is absent"))
            )
            .ToArray();
        return changes.Length == 0 || allowOtherParameters
            ? setup with
            {
                Parameters = Array.ConvertAll(now, parameter =>
                    values.GetValueOrDefault(parameter.Name, parameter.Value)
                ),
            }
            : throw new InvalidDataException(
                $"it was solved with other parameters: {string.Join("; ", changes)}. Set them before loading, or pass new SolutionLoadOptions {{ AllowOtherParameters = true }}."
            );
    }

    private static string Describe(ProblemDefinition definition) =>
        Describe(
            definition.Name,
            definition.Dimension,
            Array.ConvertAll(definition.Unknowns, unknown =>
                Describe(unknown.Name, unknown.Family.ToString(), unknown.Degree, unknown.Rank)
            )
        );

    private static string Describe(string name, int dimension, string[] unknowns) =>
        Invariant($"{name}({string.Join(", ", unknowns)}) in {dimension}D");

    private static string Describe(string name, string family, int degree, int rank) =>
        Invariant($"[{family}({degree})] {rank switch { 0 => "Scalar", 1 => "Vector", _ => "Tensor" }} {name}");
}
