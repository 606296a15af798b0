using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;

namespace FormCompiler.Generators.Reading;

/// <summary>
/// Collects a problem's instructions and, beside them, their positions. Parts are read from a queue, so no depth of
/// nesting reaches the stack.
/// </summary>
internal sealed class ProgramBuilder(CancellationToken cancellation)
{
    private readonly List<Instruction> _instructions = [];
    private readonly Queue<(Site Site, Func<Instruction> Read)> _pending = [];
    private readonly Dictionary<ISymbol, VariableId> _variables = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, FunctionModel> _functions = new(SymbolEqualityComparer.Default);
    private int _variableCount;

    /// <summary>The source position of each site.</summary>
    public List<Location> Locations { get; } = [];

    /// <summary>A site that only stands for a position.</summary>
    public Site Mark(Location location) => Add(location, new PositionMarker());

    public Site Add(SyntaxNode syntax, Instruction instruction) => Add(syntax.GetLocation(), instruction);

    public Site Add(Location location, Instruction instruction)
    {
        Locations.Add(location);
        _instructions.Add(instruction);
        return new Site(_instructions.Count - 1);
    }

    /// <summary>Reserves a site, whose instruction <see cref="Finish"/> reads.</summary>
    public Site Defer(SyntaxNode syntax, Func<Instruction> read)
    {
        var site = Mark(syntax.GetLocation());
        _pending.Enqueue((site, read));
        return site;
    }

    public VariableId Variable(ISymbol symbol)
    {
        if (!_variables.TryGetValue(symbol, out var variable))
        {
            variable = Temporary();
            _variables.Add(symbol, variable);
        }

        return variable;
    }

    public VariableId Temporary() => new(_variableCount++);

    /// <summary>The function of a symbol, which is described at its first use only.</summary>
    public FunctionModel Function(ISymbol symbol, Func<FunctionModel> describe)
    {
        if (!_functions.TryGetValue(symbol, out var function))
        {
            function = describe();
            _functions.Add(symbol, function);
        }

        return function;
    }

    public ProgramModel Finish()
    {
        while (_pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            var (site, read) = _pending.Dequeue();
            _instructions[site.Index] = read();
        }

        return new ProgramModel(new(_instructions));
    }
}
