using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;

namespace FormCompiler.Generators.Reading;

/// <summary>Collects a problem's instructions and, beside them, their positions. Parts are read from a queue, so no depth of nesting reaches the stack.</summary>
internal sealed class ProgramBuilder(CancellationToken cancellation)
{
    private readonly List<Instruction> _instructions = [];
    private readonly Queue<(int Site, Func<Instruction> Read)> _pending = [];
    private readonly Dictionary<ISymbol, int> _variables = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, int> _functionIndices = new(SymbolEqualityComparer.Default);
    private readonly List<FunctionModel> _functions = [];
    private readonly List<MemberModel> _members = [];
    private int _variableCount;

    public static Instruction Null { get; } = new(Code.Null);

    public List<Location> Locations { get; } = [];

    /// <summary>A site that only stands for a position.</summary>
    public int Mark(Location location) => Add(location, Null);

    public int Add(SyntaxNode syntax, Instruction instruction) => Add(syntax.GetLocation(), instruction);

    public int Add(Location location, Instruction instruction)
    {
        Locations.Add(location);
        _instructions.Add(instruction);
        return _instructions.Count - 1;
    }

    public int Defer(SyntaxNode syntax, Func<Instruction> read)
    {
        var site = Add(syntax, Null);
        _pending.Enqueue((site, read));
        return site;
    }

    public int Variable(ISymbol symbol) =>
        _variables.TryGetValue(symbol, out var index) ? index : _variables[symbol] = Temporary();

    public int Temporary() => _variableCount++;

    public int Function(ISymbol symbol, Func<FunctionModel> describe)
    {
        if (!_functionIndices.TryGetValue(symbol, out var index))
        {
            _functions.Add(describe());
            index = _functionIndices[symbol] = _functions.Count - 1;
        }

        return index;
    }

    public int Member(MemberModel member)
    {
        if (!_members.Contains(member))
        {
            _members.Add(member);
        }

        return _members.IndexOf(member);
    }

    public ProgramModel Finish()
    {
        while (_pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var (site, read) = _pending.Dequeue();
            _instructions[site] = read();
        }

        return new ProgramModel(new(_instructions), new(_functions), new(_members));
    }
}
