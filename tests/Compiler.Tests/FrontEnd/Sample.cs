using FormCompiler;
using FormCompiler.Compiler.Forms;
using FormCompiler.Compiler.Graphs;

namespace Compiler.Tests.FrontEnd;

/// <summary>Small problem classes, and one point at which their integrands are evaluated.</summary>
internal static class Sample
{
    public const double X = 0.3;
    public const double Y = 0.7;
    public const double Z = 0.2;

    public const string Mass = "[Residual] Form F([Lagrange(1)] Scalar u, Scalar v) => u * v * dx;";

    public static string Problem(string members, Cell cell = Cell.Triangle) =>
        $"[Problem(Cell.{cell})] partial class P {{ {members} }}";

    /// <summary>The integrand of a form that has one measure, or 0 if it has none.</summary>
    public static double Evaluate(LoweredForm form, Func<Symbol, double> valueOf) =>
        form.Terms.Count == 0 ? 0 : Interpreter.Evaluate([form.Terms.Single().Integrand], valueOf)[0];

    /// <summary>
    /// The coordinates of the point; any other symbol gets the value of <paramref name="otherwise"/>.
    /// </summary>
    public static Func<Symbol, double> AtPoint(Func<Symbol, double> otherwise = null) =>
        symbol => symbol.Kind == SymbolKind.Coordinate ? new[] { X, Y, Z }[symbol.Component] : otherwise(symbol);
}
