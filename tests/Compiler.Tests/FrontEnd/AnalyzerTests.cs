using System.Collections.Immutable;
using FormCompiler.Generators;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using static Compiler.Tests.FrontEnd.Sample;

namespace Compiler.Tests.FrontEnd;

internal sealed class AnalyzerTests
{
    [Test]
    public async Task ConditionsAndDimensionAreRefusedInCodeThatRuns()
    {
        var found = await Analyze(
            new OutsideFormAnalyzer(),
            """
            static class C
            {
                static Func<Point, double> Lid = point => y < 0.5 ? 1 : 0;
                static double Share => 1.0 / Dimension;
                static Scalar K => x < 0.5 && y < 0.5 ? 1 : Dimension;
                static readonly Scalar Step = x < 0.5 ? 1 : 2;
                static Scalar Auto { get; } = x < 0.5 ? 1 : 2;
            }
            """
        );
        Assert.That(found, Is.EquivalentTo(new[] { "y < 0.5", "Dimension" }));
    }

    [Test]
    public async Task AdviceOnStaticMembersSparesForms()
    {
        var found = await Analyze(new EveryMethod(), Problem(Mass + "[Goal] Form G() => 1 * dx; int Ordinary() => 1;"));
        Assert.That(found, Is.EqualTo(new[] { "Ordinary" }));
    }

    private static async Task<IEnumerable<string>> Analyze(DiagnosticAnalyzer analyzer, string source)
    {
        var diagnostics = await new GeneratorRun(source)
            .Input.WithAnalyzers([analyzer, new FormMethodSuppressor()])
            .GetAnalyzerDiagnosticsAsync();
        return diagnostics.Select(diagnostic =>
            source.Substring(diagnostic.Location.SourceSpan.Start, diagnostic.Location.SourceSpan.Length)
        );
    }

    // Stands in for the SDK's analyzer. It is never loaded by a compiler, so the rules for shipping one do not apply.
#pragma warning disable RS1001, RS1029, RS2008
    private sealed class EveryMethod : DiagnosticAnalyzer
    {
        public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        [new("CA1822", "Static", "Static", "Test", DiagnosticSeverity.Warning, true)];

        public override void Initialize(AnalysisContext context)
        {
            context.EnableConcurrentExecution();
            context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
            context.RegisterSymbolAction(
                method =>
                    method.ReportDiagnostic(Diagnostic.Create(SupportedDiagnostics[0], method.Symbol.Locations[0])),
                SymbolKind.Method
            );
        }
    }
#pragma warning restore RS1001, RS1029, RS2008
}
