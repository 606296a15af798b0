using System.Globalization;
using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>The parameters and data fields that a problem reads at each solve, numbered in their order of appearance.</summary>
internal sealed class Inputs(Graph graph, int dimension)
{
    private readonly Dictionary<string, int> _indices = [];
    private readonly HashSet<string> _names = [];

    public List<Parameter> Parameters { get; } = [];

    public List<DataField> Data { get; } = [];

    /// <summary>Finds the way from the problem class to a member of <paramref name="owner"/>, which is null for a static one.</summary>
    public static Instance Reach(MemberModel member, Instance? owner, IEnumerable<int> indices)
    {
        var isOwn = owner is null || owner == Instance.Problem;
        if (isOwn && member.Accessor is not null)
        {
            return new Instance(member.Name, member.Accessor, member.TypeName, member.IsFixed);
        }

        if (owner is null || member.Owner is null)
        {
            throw new FormException(
                Rule.UnreadableMember,
                $"'{member.Name}' is read at each solve, but the problem class has no access to it. Make it a public or internal property."
            );
        }

        var target = owner.TypeName == member.Owner ? owner.Accessor + "!" : $"(({member.Owner}){owner.Accessor}!)";
        var element =
            "[" + string.Join(", ", indices.Select(index => index.ToString(CultureInfo.InvariantCulture))) + "]";
        var (name, accessor) =
            member.Name == ""
                ? (owner.Name + element, target + element)
                : (isOwn ? member.Name : $"{owner.Name}.{member.Name}", $"{target}.@{member.Name}");
        return new Instance(name, accessor, member.TypeName, owner.IsFixed && member.IsFixed);
    }

    public Value Read(Instance input, MemberModel member) =>
        member.Type switch
        {
            DataType.Other => input,
            DataType.Double => Number(input, input.Accessor, isContinuous: true, member.IsOpaque),
            DataType.Single or DataType.Integer => Number(
                input,
                $"(double){input.Accessor}",
                isContinuous: member.Type == DataType.Single,
                member.IsOpaque
            ),
            DataType.Bool => Number(input, $"({input.Accessor} ? 1.0 : 0.0)", isContinuous: false),
            _ => Field(input, rank: member.Type - DataType.ScalarField),
        };

    private Quantity Number(Instance input, string accessor, bool isContinuous, bool isOpaque = false) =>
        graph.Symbol(
            new Symbol(
                SymbolKind.Parameter,
                IndexOf(input, Parameters, name => new Parameter(
                    name,
                    accessor,
                    isContinuous,
                    isContinuous && isOpaque
                ))
            )
        );

    private Quantity Field(Instance input, int rank) =>
        Quantity.Field(
            graph,
            SymbolKind.Data,
            IndexOf(input, Data, name => new DataField(name, input.Accessor, rank)),
            rank,
            dimension
        );

    private int IndexOf<T>(Instance input, List<T> list, Func<string, T> create)
    {
        if (!_indices.TryGetValue(input.Accessor, out var index))
        {
            index = _indices[input.Accessor] = list.Count;
            list.Add(create(_names.Add(input.Name) ? input.Name : input.Accessor));
        }

        return index;
    }
}
