using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Checks, from its structure alone, that an integrand is linear in the test functions.</summary>
internal sealed class Linearity
{
    private readonly NodeProperty<Dependence> _dependence = new(Combine);

    /// <summary>
    /// How a node depends on the test functions. A sum has the flags of all its terms, and 0 has none.
    /// </summary>
    [Flags]
    private enum Dependence
    {
        Zero = 0,
        Independent = 1,
        Linear = 2,
        Affine = Independent | Linear,
        Nonlinear = 4,
    }

    public void Check(Quantity integrand)
    {
        if (IsNonlinear(integrand.Node))
        {
            throw new FormException(
                Rule.NotLinear,
                "This is not linear in the test function. A test function may be added, differentiated and "
                    + "multiplied by factors that hold none; write the nonlinearity in the unknown.",
                Blame.Innermost(integrand, IsNonlinear).Site
            );
        }

        if (_dependence.Of(integrand.Node).HasFlag(Dependence.Independent))
        {
            throw new FormException(
                Rule.MissingTestFunction,
                "This term has no test function. "
                    + "Multiply it by one, as in f * v * dx; for a functional, use [Energy] or [Goal].",
                TermWithoutTestFunction(integrand).Site
            );
        }
    }

    private static Dependence Combine(Node node, Dependence[] operands)
    {
        if (!node.Contains(SymbolKind.Test))
        {
            return node.IsZero ? Dependence.Zero : Dependence.Independent;
        }

        return node.Op switch
        {
            Op.Symbol => Dependence.Linear,
            Op.Negate => operands[0],
            Op.Add or Op.Subtract => operands[0] | operands[1],
            Op.Multiply or Op.Divide when !node[1].Contains(SymbolKind.Test) => operands[0],
            Op.Multiply when !node[0].Contains(SymbolKind.Test) => operands[1],
            Op.Select when !node[0].Contains(SymbolKind.Test) => operands[1] | operands[2],
            _ => Dependence.Nonlinear,
        };
    }

    // The search descends through sums only, since a factor needs no test function of its own.
    private Quantity TermWithoutTestFunction(Quantity integrand)
    {
        var term = Blame.Innermost(integrand, IsAffine);
        while (term.IsSum && Blame.FlawedSource(term, IsIndependent) is { } part)
        {
            term = part;
        }

        return term;
    }

    private bool IsNonlinear(Node node) => _dependence.Of(node).HasFlag(Dependence.Nonlinear);

    private bool IsAffine(Node node) => _dependence.Of(node) == Dependence.Affine;

    private bool IsIndependent(Node node) => _dependence.Of(node) == Dependence.Independent;
}
