using FormCompiler.Compiler.Forms;

namespace FormCompiler.Compiler.Model;

/// <summary>All that the generator read of one problem class. It compares by value, and an edit that leaves it equal compiles nothing.</summary>
/// <param name="FileName">Of the generated source; unique without regard to case.</param>
/// <param name="Class">Null if nothing can be added to the class.</param>
/// <param name="Dimension">Of the cell.</param>
/// <param name="Unknowns">In the order of the equation's parameters.</param>
/// <param name="Equation">Null only if there are faults.</param>
/// <param name="IsEnergy">Whether the equation is an energy or a residual.</param>
/// <param name="Goals">In the order of their declarations.</param>
/// <param name="Settings">The members that count as parameters whether or not a form reads them.</param>
/// <param name="Program">The code of the forms and of all that they call.</param>
/// <param name="Faults">The mistakes in the declarations.</param>
internal sealed record ProblemModel(
    string FileName,
    ProblemClass? Class,
    int Dimension,
    EquatableArray<Unknown> Unknowns,
    FormModel? Equation,
    bool IsEnergy,
    EquatableArray<FormModel> Goals,
    EquatableArray<MemberModel> Settings,
    ProgramModel Program,
    EquatableArray<Fault> Faults
)
{
    /// <summary>The site of the class's name.</summary>
    public const int ClassSite = 0;
}

/// <summary>A residual, an energy or a goal: the function that computes it, and what to pass.</summary>
internal sealed record FormModel(string Name, int Site, int Function, EquatableArray<FormArgument> Arguments);

/// <summary>The unknown with this index, or its test function.</summary>
internal sealed record FormArgument(string Name, int Site, int Unknown, bool IsTest);

internal sealed record ProgramModel(
    EquatableArray<Instruction> Instructions,
    EquatableArray<FunctionModel> Functions,
    EquatableArray<MemberModel> Members
);

/// <param name="Name">For messages.</param>
/// <param name="Parameters">The variable of each.</param>
/// <param name="Body">The site of a statement.</param>
/// <param name="IsNested">True for a lambda or a local function, which sees the variables around it.</param>
internal sealed record FunctionModel(string Name, EquatableArray<int> Parameters, int Body, bool IsNested);

/// <summary>A property, field or element whose value is known only at run time.</summary>
/// <param name="Name">Empty for an element.</param>
/// <param name="Type">Of its value.</param>
/// <param name="TypeName">Of its value, in full.</param>
/// <param name="Accessor">Reads it inside the problem class, if it is static or the problem's own; otherwise null.</param>
/// <param name="Owner">The type through which the problem class can read it from any object, or null.</param>
/// <param name="IsFixed">Whether it keeps the value that it was constructed with.</param>
internal sealed record MemberModel(
    string Name,
    DataType Type,
    string TypeName,
    string? Accessor,
    string? Owner,
    bool IsFixed
)
{
    /// <summary>Which item of a tuple it is, if any.</summary>
    public int? TupleItem { get; init; }

    /// <summary>Whether its getter computes it by code that could not be inlined, and so perhaps from other parameters.</summary>
    public bool IsOpaque { get; init; }
}
