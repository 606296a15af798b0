using System.Collections.Immutable;
using FormCompiler.Compiler.Model;
using FormCompiler.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators;

/// <summary>
/// The notation holds nothing at run time, and there are just two ways from it to an ordinary value: branching on a
/// condition, and Dimension. This refuses both in code that runs, where <c>point => y &lt; 0.5 ? 1 : 0</c> would always
/// give 0.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class OutsideFormAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
    [Descriptors.Of(Rule.OutsideForm)];

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterOperationAction(Check, OperationKind.Unary, OperationKind.PropertyReference);
    }

    private static void Check(OperationAnalysisContext context)
    {
        var message = context.Operation switch
        {
            IUnaryOperation { OperatorKind: UnaryOperatorKind.True } test when test.Operand.Type.IsNotation() =>
                "This condition has a value only in a form. "
                    + "In a function of a point, write point.X for x; "
                    + "in a helper, return a Scalar instead of a number.",
            IPropertyReferenceOperation { Property: { Name: "Dimension" } property }
                when property.ContainingType.IsNotation() => "Dimension has a value only in a form. "
                + "Use the mesh's Dimension, or pass it from the form as an argument.",
            _ => null,
        };
        if (message is not null && !MakesNotation(context.ContainingSymbol))
        {
            context.ReportDiagnostic(
                Diagnostic.Create(Descriptors.Of(Rule.OutsideForm), context.Operation.Syntax.GetLocation(), message)
            );
        }
    }

    private static bool MakesNotation(ISymbol member) =>
        member switch
        {
            IMethodSymbol method => method.ReturnType.IsSymbolic()
                || method.Parameters.Any(parameter => parameter.Type.IsSymbolic()),
            IPropertySymbol property => property.Type.IsSymbolic(),
            IFieldSymbol field => field.Type.IsSymbolic(),
            _ => false,
        };
}
