using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>
/// Splits the expressions of a complex problem into real ones. While a form is expanded, every symbol is real but one,
/// the imaginary unit i. An unknown is u′ + i u″, so the rules for derivatives and sides hold as they are. Nothing
/// after lowering sees i.
/// </summary>
internal sealed class ComplexParts
{
    // It is the same everywhere, so it passes for a parameter.
    private static readonly Symbol UnitSymbol = new(SymbolKind.Parameter, Index: -1);

    private readonly Graph _graph;
    private readonly NodeProperty<ComplexNode> _parts;

    public ComplexParts(Graph graph, bool isComplexProblem)
    {
        _graph = graph;
        IsComplexProblem = isComplexProblem;
        _parts = new NodeProperty<ComplexNode>(Combine);
    }

    public bool IsComplexProblem { get; }

    public Node Unit => IsComplexProblem ? _graph.Symbol(UnitSymbol) : throw InRealProblem("This");

    public static FormException InRealProblem(string subject) =>
        new(Rule.ComplexValue, $"{subject} is complex, but the problem is real. Add IsComplex = true to [Problem].");

    /// <summary>The unknowns' real parts, and then their imaginary parts.</summary>
    public static Unknown[] PartsOf(IReadOnlyList<Unknown> unknowns) =>
        [
            .. unknowns.Select(unknown => unknown with { Name = $"Re {unknown.Name}" }),
            .. unknowns.Select(unknown => unknown with { Name = $"Im {unknown.Name}" }),
        ];

    public Quantity Join(Quantity real, Quantity imaginary) =>
        real.WithEntries(real.Entries.Zip(imaginary.Entries, (first, second) => first + Unit * second));

    public ComplexNode Split(Node node) => IsComplexProblem ? _parts.Of(node) : ComplexNode.Of(node);

    /// <summary>The meaning of a word that is not analytic, or null for any other.</summary>
    public Quantity? Apply(string word, Quantity[] arguments) =>
        (word, arguments) switch
        {
            ("ImaginaryUnit", _) => Unit,
            ("Complex", [var real, var imaginary]) => Join(real, imaginary),
            ("RealPart" or "Real", [var a]) => a.Map(entry => Split(entry).Real),
            ("ImaginaryPart" or "Imaginary", [var a]) => a.Map(entry => Split(entry).Imaginary),
            ("Conj", [var a]) => a.Map(Conjugate),
            ("Phase", [var a]) => Split(a.Node).Phase,
            ("Abs" or "Magnitude", [var a]) when IsComplexProblem => Split(a.Node).Magnitude,
            ("Norm", [var a]) when IsComplexProblem => Norm(a),
            _ => null,
        };

    /// <summary>
    /// The real equation Re F(u; v′) − Im F(u; v″), for real test functions v′ and v″. With that sign a form that is
    /// symmetric stays so.
    /// </summary>
    /// <param name="integrand">F(u; v′).</param>
    /// <param name="unknownCount">The number of complex unknowns.</param>
    public Node RealResidual(Node integrand, int unknownCount)
    {
        Node? SecondTest(Node node) =>
            node is { Op: Op.Symbol, Symbol.Kind: SymbolKind.Test }
                ? _graph.Symbol(node.Symbol with { Index = node.Symbol.Index + unknownCount })
                : null;

        var parts = Split(integrand);
        return parts.Real - Traversal.Substitute([parts.Imaginary], SecondTest)[0];
    }

    /// <summary>An expression that must be real, free of i.</summary>
    public Node RequireReal(Node node, string subject, Site? site)
    {
        var parts = Split(node);
        if (!parts.IsReal)
        {
            throw new FormException(
                Rule.ComplexValue,
                $"{subject} must be real, but this may be complex. Take its RealPart, ImaginaryPart or Abs.",
                site
            );
        }

        return parts.Real;
    }

    private Node Conjugate(Node node)
    {
        var parts = Split(node);
        return parts.IsReal ? parts.Real : parts.Real - Unit * parts.Imaginary;
    }

    private Node Norm(Quantity a) =>
        _graph.Apply(Op.Sqrt, _graph.Sum(a.Entries.Select(entry => Split(entry).SquaredMagnitude)));

    private ComplexNode Combine(Node node, ComplexNode[] operands)
    {
        if (node.Op == Op.Symbol && node.Symbol.Kind == SymbolKind.Placeholder)
        {
            throw new FormException(
                Rule.InvalidDerivative,
                "In a complex problem, Derivative needs an analytic function: one without Abs, Norm, Conj, RealPart "
                    + "or ImaginaryPart of its argument. Write the derivative out."
            );
        }

        if (operands.Length == 0)
        {
            var isUnit = node.Op == Op.Symbol && node.Symbol == UnitSymbol;
            return isUnit ? new ComplexNode(_graph.Zero, _graph.One) : ComplexNode.Of(node);
        }

        if (Array.TrueForAll(operands, operand => operand.IsReal))
        {
            return ComplexNode.Of(_graph.Apply(node.Op, Array.ConvertAll(operands, operand => operand.Real)));
        }

        var operation = node.Op is Op.Less or Op.LessOrEqual or Op.Equal ? "A comparison" : node.Op.ToString();
        return ComplexNode.Apply(node.Op, operands)
            ?? throw new FormException(
                Rule.ComplexValue,
                $"{operation} takes real values, but is given a complex one. Take its RealPart, ImaginaryPart or Abs."
            );
    }
}
