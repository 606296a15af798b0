using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Values of System.Numerics.Complex that the code itself makes.
internal sealed partial class CodeReader
{
    private static WordCall ComplexOf(Site real, Site imaginary) =>
        new("Complex", Receiver: null, InOrder([real, imaginary]), DataType.Complex, Origin: null);

    private WordCall ComplexOf(double real, double imaginary, SyntaxNode syntax) =>
        ComplexOf(builder.Add(syntax, new NumberLiteral(real)), builder.Add(syntax, new NumberLiteral(imaginary)));

    /// <summary>Null for an operation that makes no such value.</summary>
    private WordCall? ReadComplex(IOperation operation) =>
        operation switch
        {
            IObjectCreationOperation { Arguments.Length: 2 } creation => new WordCall(
                "Complex",
                Receiver: null,
                ReadArguments(creation.Arguments),
                DataType.Complex,
                Origin: null
            ),
            IConversionOperation { Operand: var real } when real.Type.IsNumber() => ComplexOf(
                SiteOf(real),
                builder.Add(operation.Syntax, new NumberLiteral(0))
            ),
            IFieldReferenceOperation { Field: var field } when field.ContainingType.Kind() == DataType.Complex =>
                field.Name switch
                {
                    "Zero" => ComplexOf(0, 0, operation.Syntax),
                    "One" => ComplexOf(1, 0, operation.Syntax),
                    "ImaginaryOne" => ComplexOf(0, 1, operation.Syntax),
                    _ => null,
                },
            _ => null,
        };
}
