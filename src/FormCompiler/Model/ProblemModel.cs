using FormCompiler.Compiler.Forms;

namespace FormCompiler.Compiler.Model;

/// <summary>
/// All that the generator read of one problem class. It compares by value, and an edit that leaves it equal compiles
/// nothing. A model with faults is never lowered, and may be incomplete.
/// </summary>
/// <param name="FileName">The name of the generated file, which is unique without regard to case.</param>
/// <param name="Class">Where the generated members go, or null if nothing can be added to the class.</param>
/// <param name="Dimension">The dimension of the cell, or 0 if the class names no valid cell.</param>
/// <param name="Unknowns">The unknowns in the order of the equation's parameters.</param>
/// <param name="Equation">The residual or the energy. It is null only if there are faults.</param>
/// <param name="IsEnergy">Whether the equation is an energy.</param>
/// <param name="Goals">The goals in the order of their declarations.</param>
/// <param name="SettableNumbers">The properties that count as parameters whether or not a form reads them.</param>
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
    EquatableArray<MemberModel> SettableNumbers,
    ProgramModel Program,
    EquatableArray<Fault> Faults
)
{
    /// <summary>The site of the class's name, which is the first of every program.</summary>
    public static Site ClassSite { get; } = new(0);

    /// <summary>Whether an adaptive run may raise the degrees.</summary>
    public bool AdaptsDegree { get; init; }

    /// <summary>Whether the unknowns are complex.</summary>
    public bool IsComplex { get; init; }

    /// <summary>The outputs in the order of their declarations.</summary>
    public EquatableArray<OutputModel> Outputs { get; init; } = EquatableArray<OutputModel>.Empty;

    /// <summary>The model of a class that could not be read at all.</summary>
    public static ProblemModel Unreadable(string fileName, Fault fault) =>
        new(
            fileName,
            Class: null,
            Dimension: 0,
            Unknowns: new([]),
            Equation: null,
            IsEnergy: false,
            Goals: new([]),
            SettableNumbers: new([]),
            Program: new ProgramModel(EquatableArray<Instruction>.Empty),
            Faults: new([fault])
        );
}

/// <summary>An output: its method, and the tensor rank of what that returns.</summary>
internal sealed record OutputModel(FormModel Method, int Rank);

/// <summary>The method of a residual, an energy, a goal or an output.</summary>
/// <param name="Name">The name of its method.</param>
/// <param name="Site">The position of that name.</param>
/// <param name="Function">The code that computes the form. It is null only if there are faults.</param>
/// <param name="Arguments">What each parameter of the method stands for.</param>
internal sealed record FormModel(
    string Name,
    Site Site,
    FunctionModel? Function,
    EquatableArray<FormArgument> Arguments
);

/// <summary>A parameter of a form, which stands for one of the problem's unknowns or for its test function.</summary>
internal sealed record FormArgument(string Name, Site Site, int UnknownIndex, bool IsTest);
