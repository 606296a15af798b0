namespace FormCompiler.Compiler.Model;

/// <summary>
/// The code of a problem's forms and of all that they call. The instructions lie in a flat list and name each other
/// by site, so that comparing two programs needs no recursion.
/// </summary>
internal sealed record ProgramModel(EquatableArray<Instruction> Instructions)
{
    public Instruction this[Site site] => Instructions[site.Index];
}

/// <summary>A method, getter, initialiser, lambda or local function.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Parameters">The variable that receives each argument.</param>
/// <param name="Body">The statement that it runs. No two functions share one.</param>
/// <param name="IsNested">Whether it is a lambda or a local function, which sees the variables around it.</param>
internal sealed record FunctionModel(string Name, EquatableArray<VariableId> Parameters, Site Body, bool IsNested);

/// <summary>A local, a parameter or a temporary, numbered through the whole program.</summary>
internal readonly record struct VariableId(int Number);
