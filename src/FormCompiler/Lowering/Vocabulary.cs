using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>The meaning of each operator and word of the notation. A new word needs a declaration in Notation and a line here.</summary>
internal sealed class Vocabulary(Graph graph, int dimension, Calculus calculus, Sides sides, Store store)
{
    public Value Operate(string symbol, DataType type, Value left, Value right, int site) =>
        (symbol, left, right) switch
        {
            (_, Quantity a, Quantity b) => Operate(symbol, type, a, b).At(site, [a, b], isSum: symbol is "+" or "-"),
            ("+", Integrals a, Integrals b) => a.Add(b, site),
            ("-" or "==", Integrals a, Integrals b) => a.Add(b.Negated(), site),
            ("*", Quantity a, Integrals b) => b.Scaled(Op.Multiply, a, site),
            ("*" or "/", Integrals a, Quantity b) => a.Scaled(symbol == "*" ? Op.Multiply : Op.Divide, b, site),
            ("+", TextValue a, _) => new TextValue(a.Text + right.As<TextValue>().Text),
            ("==" or "!=", TextValue a, _) => (Quantity)(
                a.Text == right.As<TextValue>().Text == (symbol == "==") ? graph.One : graph.Zero
            ),
            _ => (left is Quantity or Integrals ? right : left).As<Quantity>(),
        };

    public Value Apply(string word, DataType type, Value[] arguments, int site) =>
        (word, arguments) switch
        {
            ("dx", _) => Integrals.Over(MeasureKind.Cell, graph),
            ("ds", _) => Integrals.Over(MeasureKind.BoundaryFacet, graph),
            ("dS", _) => Integrals.Over(MeasureKind.InteriorFacet, graph),
            ("Dirac", [var point]) => Integrals.Dirac(Quantities(point.As<ListValue>().Items), dimension),
            ("Degree", [var measure, var degree]) => measure
                .As<Integrals>()
                .WithDegree(degree.As<Quantity>().Integer("A quadrature degree"), site),
            ("[]", [Integrals measure, var regions]) => measure.On(regions.As<ListValue>().Items, site),
            ("-", [Integrals form]) => form.Negated(),
            ("Form", [var number]) => number.As<Quantity>().Node.IsZero
                ? Integrals.Empty
                : throw new FormException(
                    Rule.InvalidMeasure,
                    $"This term has no measure, and only 0 is a form without one. Multiply it by dx, ds or dS."
                ),
            ("Derivative", [var function, var at]) => calculus.Derivative(
                function.As<Closure>(),
                at.As<Quantity>(),
                site
            ),
            ("Conditional", [var condition, var a, var b]) => store.Fork(
                condition.As<Quantity>(),
                site,
                () => a,
                () => b
            ),
            ("Vec" or "Mat", [var parts]) => Apply(word, type, Quantities(parts.As<ListValue>().Items), site),
            _ => Apply(word, type, Quantities(arguments), site),
        };

    private static Quantity[] Quantities(IEnumerable<Value> values) =>
        [.. values.Select(value => value.As<Quantity>())];

    private static Quantity Operate(string symbol, DataType type, Quantity a, Quantity b) =>
        symbol switch
        {
            _ when a.Rank == 0 && b.Rank == 0 => Arithmetic.Operate(symbol, type, a.Node, b.Node),
            "+" => Algebra.Add(a, b),
            "-" => Algebra.Subtract(a, b),
            "*" => Algebra.Multiply(a, b),
            _ => a.Map(entry => entry / b.Node),
        };

    private static Quantity? Algebraic(string word, Quantity[] arguments) =>
        (word, arguments) switch
        {
            ("-", [var a]) => a.Map(entry => -entry),
            ("!", [var a]) => a.Map(Logic.Not),
            ("[]", [{ Rank: 1 } a, var i]) => a[i.Index(a.Rows, a.Shape)],
            ("[]", [var a, var i]) => a.Row(i.Index(a.Rows, a.Shape)),
            ("[]", [var a, var i, var j]) => a[i.Index(a.Rows, a.Shape), j.Index(a.Columns, a.Shape)],
            ("Vec", _) => Algebra.Vec(arguments),
            ("Mat", _) => Algebra.Mat(arguments),
            ("T", [var a]) => Algebra.Transpose(a),
            ("Dot", [var a, var b]) => Algebra.Multiply(a, b),
            ("Inner", [var a, var b]) => Algebra.Inner(a, b),
            ("Outer", [var a, var b]) => Algebra.Outer(a, b),
            ("Cross", [var a, var b]) => Algebra.Cross(a, b),
            ("Perp", [var a]) => Algebra.Perp(a),
            ("Norm", [var a]) => a.Graph.Apply(Op.Sqrt, Algebra.Inner(a, a)),
            ("Sym", [var a]) => Algebra.Sym(a),
            ("Skew", [var a]) => Algebra.Skew(a),
            ("Dev", [var a]) => Algebra.Dev(a),
            ("Tr", [var a]) => Algebra.Trace(a),
            ("Det", [var a]) => Algebra.Det(a),
            ("Inv", [var a]) => Algebra.Inverse(a),
            ("Cofactor", [var a]) => Algebra.Cofactor(a),
            _ => null,
        };

    private static Quantity Elementary(string word, DataType type, Quantity[] arguments) =>
        Arithmetic.Function(word, Array.ConvertAll(arguments, argument => argument.Node)) is { } value
            ? Arithmetic.Narrow(type, value)
            : throw new FormException(
                Rule.UnsupportedCall,
                $"A kernel cannot compute this form of '{word}'. Compute the number in a property of type double, which is read at each solve."
            );

    private Quantity Apply(string word, DataType type, Quantity[] arguments, int site) =>
        (
            Geometric(word)
            ?? Algebraic(word, arguments)
            ?? Differential(word, arguments)
            ?? Elementary(word, type, arguments)
        ).At(site, arguments);

    private Quantity? Geometric(string word) =>
        word switch
        {
            "x" or "y" or "z" => word[0] - 'x' < dimension
                ? graph.Symbol(new Symbol(SymbolKind.Coordinate, Component: word[0] - 'x'))
                : throw new FormException(
                    Rule.WrongDimension,
                    $"There is no coordinate {word} in {dimension}D. Remove it, or give [Problem] a cell of a higher dimension."
                ),
            "Position" => Quantity.Field(graph, SymbolKind.Coordinate, 0, rank: 1, dimension),
            "Normal" => Quantity.Field(graph, SymbolKind.Normal, 0, rank: 1, dimension),
            "CellDiameter" => graph.Symbol(new Symbol(SymbolKind.CellDiameter)),
            "CellVolume" => graph.Symbol(new Symbol(SymbolKind.CellVolume)),
            "FacetArea" => graph.Symbol(new Symbol(SymbolKind.FacetArea)),
            "Dimension" => graph.Constant(dimension),
            "Identity" => Algebra.Identity(graph, dimension),
            _ => null,
        };

    private Quantity? Differential(string word, Quantity[] arguments) =>
        (word, arguments) switch
        {
            ("Grad", [var a]) => calculus.Grad(a),
            ("Div", [var a]) => calculus.Div(a),
            ("Curl", [var a]) => calculus.Curl(a),
            ("Rot", [var a]) => calculus.Rot(a),
            ("Dx", [var a, var axis]) => calculus.Partial(a, axis.Index(dimension, "the axes of this cell")),
            ("Plus", [var a]) => sides.Restrict(a, Sides.Plus),
            ("Minus", [var a]) => sides.Restrict(a, Sides.Minus),
            ("Avg", [var a]) => sides.Avg(a),
            ("Jump", [var a]) => sides.Jump(a),
            ("Jump", [var a, var normal]) => sides.Jump(a, normal),
            _ => null,
        };
}
