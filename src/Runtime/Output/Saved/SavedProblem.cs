using FormCompiler.Kernels;
using static System.FormattableString;

namespace FormCompiler.Output.Saved;

/// <summary>The part of a saved solution that says which problem it solves: its class and its unknowns.</summary>
internal static class SavedProblem
{
    public static void Write(BinaryWriter writer, ProblemDefinition definition)
    {
        writer.Write(definition.Name);
        writer.Write(definition.Dimension);
        writer.WriteList(UnknownsOf(definition), unknown => unknown.Write(writer));
    }

    /// <summary>Reads the saved problem, and throws unless it is the given one.</summary>
    public static void RequireSame(BinaryReader reader, ProblemDefinition definition)
    {
        var name = reader.ReadString();
        var dimension = reader.ReadInt32();
        var unknowns = reader.ReadList(() => SavedUnknown.Read(reader));

        var saved = Describe(name, dimension, unknowns);
        var current = Describe(definition.Name, definition.Dimension, UnknownsOf(definition));
        if (saved != current)
        {
            throw new InvalidDataException(
                $"it holds a solution of {saved}, not of {current}. Load it with the problem that saved it."
            );
        }
    }

    private static SavedUnknown[] UnknownsOf(ProblemDefinition definition) =>
        Array.ConvertAll(definition.Unknowns, unknown => new SavedUnknown(
            unknown.Name,
            unknown.Family.ToString(),
            unknown.Degree,
            unknown.Rank
        ));

    private static string Describe(string name, int dimension, IEnumerable<SavedUnknown> unknowns) =>
        Invariant($"{name}({string.Join(", ", unknowns)}) in {dimension}D");

    private sealed record SavedUnknown(string Name, string Family, int Degree, int TensorRank)
    {
        public static SavedUnknown Read(BinaryReader reader)
        {
            var name = reader.ReadString();
            var family = reader.ReadString();
            var degree = reader.ReadInt32();
            var tensorRank = reader.ReadInt32();
            return new SavedUnknown(name, family, degree, tensorRank);
        }

        public void Write(BinaryWriter writer)
        {
            writer.Write(Name);
            writer.Write(Family);
            writer.Write(Degree);
            writer.Write(TensorRank);
        }

        /// <summary>The unknown as it is declared in C#.</summary>
        public override string ToString()
        {
            var type = TensorRank switch
            {
                0 => "Scalar",
                1 => "Vector",
                _ => "Tensor",
            };
            return Invariant($"[{Family}({Degree})] {type} {Name}");
        }
    }
}
