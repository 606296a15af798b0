using FormCompiler.Compiler.Graphs;
using FormCompiler.Contract;
using FormCompiler.Elements;

namespace FormCompiler.Compiler.Kernels;

/// <summary>
/// Chooses quadrature degrees. Polynomial terms get their exact degree. Any other function counts as its argument's degree
/// plus two, and such terms are capped at 2k + 4 for elements of degree k.
/// </summary>
internal sealed class DegreeEstimator(Element[] elements)
{
    private const int Absent = -1000;
    private const int Highest = 30;

    private readonly int _elementDegree = Math.Max(1, elements.Max(element => element.Basis.Degree));

    /// <summary>Whether a kernel's input changes from point to point in a cell.</summary>
    public bool Varies(Symbol symbol) => Of(symbol).Varies;

    public (int Degree, bool IsPolynomial) Estimate(IReadOnlyList<KernelOutput> outputs)
    {
        var degrees = Traversal.Fold<Degrees>(outputs.Select(output => output.Value), Of);
        var total = outputs
            .Select(output => Product(degrees[output.Value], new(Of(output.Test) + Of(output.Trial), Absent)))
            .Aggregate(new Degrees(0, Absent), Sum);
        return (
            Math.Min(Highest, Math.Max(total.Polynomial, Math.Min(total.Other, 2 * _elementDegree + 4))),
            total.Other < 0 && total.Polynomial <= Highest
        );
    }

    public bool IsRough(IReadOnlyList<KernelOutput> outputs) =>
        Traversal
            .Fold<Degrees>(outputs.Select(output => output.Value), Of)
            .Any(entry =>
                entry.Value.Varies
                && (
                    entry.Key.Contains(SymbolKind.Data)
                    || entry.Key.Op
                        is Op.Less
                            or Op.LessOrEqual
                            or Op.Equal
                            or Op.Min
                            or Op.Max
                            or Op.Abs
                            or Op.Sign
                            or Op.Floor
                            or Op.Truncate
                )
            );

    private static Degrees Sum(Degrees a, Degrees b) =>
        new(Math.Max(a.Polynomial, b.Polynomial), Math.Max(a.Other, b.Other));

    private static Degrees Product(Degrees a, Degrees b) =>
        new(Clamp(a.Polynomial + b.Polynomial), Clamp(Math.Max(a.Other + b.Largest, a.Largest + b.Other)));

    private static int Clamp(int degree) => degree < 0 ? Absent : Math.Min(degree, Highest + 1);

    private int Of(Jet jet) =>
        jet == Jet.None ? 0 : Math.Max(0, elements[jet.Field].Basis.Degree - jet.Derivative.Order);

    private Degrees Of(Symbol symbol) =>
        symbol.Kind switch
        {
            SymbolKind.ReferenceUnknown => new(Of(Pullback.JetOf(symbol)), Absent),
            SymbolKind.ReferencePoint => new(1, Absent),
            SymbolKind.Data => new(Absent, _elementDegree + 2),
            _ => new(0, Absent),
        };

    private Degrees Of(Node node, Degrees[] operands) =>
        node.Op switch
        {
            Op.Symbol => Of(node.Symbol),
            _ when !operands.Any(operand => operand.Varies) => new(0, Absent),
            Op.Add or Op.Subtract => Sum(operands[0], operands[1]),
            Op.Negate => operands[0],
            Op.Multiply => Product(operands[0], operands[1]),
            Op.Divide when !operands[1].Varies => operands[0],
            Op.Divide => new(Absent, Clamp(operands[0].Largest + operands[1].Largest + 2)),
            Op.Select when !operands[0].Varies => Sum(operands[1], operands[2]),
            _ => new(Absent, Clamp(operands.Max(operand => operand.Largest) + 2)),
        };

    /// <summary>The highest degree among a sum's polynomial terms, and among its others.</summary>
    private readonly record struct Degrees(int Polynomial, int Other)
    {
        public int Largest => Math.Max(Polynomial, Other);

        public bool Varies => Largest > 0;
    }
}
