using System.Text;
using FormCompiler.Compiler;
using FormCompiler.Generators.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace FormCompiler.Generators;

/// <summary>Generates the kernels and members of every class marked [Problem].</summary>
[Generator(LanguageNames.CSharp)]
internal sealed class ProblemGenerator : IIncrementalGenerator
{
    public const string CompileStep = "Compile";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        // Reading runs after every edit. Compiling runs only when the model, which holds no positions, has changed.
        var read = context
            .SyntaxProvider.ForAttributeWithMetadataName(
                "FormCompiler.ProblemAttribute",
                static (node, _) => node is TypeDeclarationSyntax,
                static (target, cancellation) =>
                    ProblemReader.Read(
                        (INamedTypeSymbol)target.TargetSymbol,
                        (TypeDeclarationSyntax)target.TargetNode,
                        target.SemanticModel,
                        cancellation
                    )
            )
            .Where(static problem => problem is not null);
        var compiled = read.Select(static (problem, _) => problem!.Model)
            .Select(ProblemCompiler.Compile)
            .WithTrackingName(CompileStep);

        context.RegisterSourceOutput(compiled, static (output, problem) =>
        {
            if (problem.Source is not null)
            {
                output.AddSource(problem.FileName, SourceText.From(problem.Source, Encoding.UTF8));
            }
        });

        context.RegisterSourceOutput(
            read.Combine(compiled.Where(static problem => problem.Faults.Count > 0).Collect()),
            static (output, pair) => ReportFaults(output, pair.Left!, pair.Right)
        );
    }

    private static void ReportFaults(
        SourceProductionContext output,
        ReadProblem problem,
        IEnumerable<CompiledProblem> faulty
    )
    {
        foreach (var compiled in faulty.Where(compiled => compiled.FileName == problem.Model.FileName))
        {
            foreach (var fault in compiled.Faults)
            {
                var location = problem.Locations[fault.Site.Index];
                output.ReportDiagnostic(Diagnostic.Create(Descriptors.Of(fault.Rule), location, fault.Message));
            }
        }
    }
}
