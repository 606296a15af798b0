using System.Collections.Immutable;
using FormCompiler.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace FormCompiler.Generators;

/// <summary>
/// A form is read by the generator and never called, so advice on unused and static members does not apply to it.
/// </summary>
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
            if (IsOnForm(diagnostic, context))
            {
                var descriptor = SupportedSuppressions.First(known => known.SuppressedDiagnosticId == diagnostic.Id);
                context.ReportSuppression(Suppression.Create(descriptor, diagnostic));
            }
        }
    }

    private static bool IsOnForm(Diagnostic diagnostic, SuppressionAnalysisContext context)
    {
        if (diagnostic.Location.SourceTree is not { } tree)
        {
            return false;
        }

        var node = tree.GetRoot(context.CancellationToken).FindNode(diagnostic.Location.SourceSpan);
        var symbol = context.GetSemanticModel(tree).GetDeclaredSymbol(node, context.CancellationToken);
        return symbol is IMethodSymbol method && FormReader.IsForm(method);
    }
}
