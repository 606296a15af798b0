using System.Collections.Immutable;
using FormCompiler.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormCompiler.Generators;

/// <summary>A form is read by the generator and never called, so advice on unused and static members does not apply to it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
internal sealed class FormMethodSuppressor : DiagnosticSuppressor
{
    public override ImmutableArray<SuppressionDescriptor> SupportedSuppressions { get; } =
    [
        new("FCS0001", "CA1822", "A form is an instance method whether or not it reads a parameter."),
        new("FCS0002", "IDE0051", "The generator uses every form."),
    ];

    public override void ReportSuppressions(SuppressionAnalysisContext context)
    {
        foreach (var diagnostic in context.ReportedDiagnostics)
        {
            if (
                diagnostic.Location.SourceTree is { } tree
                && context
                    .GetSemanticModel(tree)
                    .GetDeclaredSymbol(
                        tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan),
                        context.CancellationToken
                    )
                    is IMethodSymbol method
                && FormReader.IsForm(method)
            )
            {
                context.ReportSuppression(
                    Suppression.Create(
                        SupportedSuppressions.First(suppression => suppression.SuppressedDiagnosticId == diagnostic.Id),
                        diagnostic
                    )
                );
            }
        }
    }
}
