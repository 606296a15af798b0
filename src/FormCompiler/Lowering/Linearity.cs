using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler.Lowering;

/// <summary>Checks, from its structure alone, that an integrand is linear in the test functions.</summary>
internal sealed class Linearity
{
    private readonly Func<Node, Dependence> _dependence = Blame.Memoised<Dependence>(Combine);

    // A sum has the flags of all its terms, so zero has none.
    [Flags]
    private enum Dependence
    {
        Zero = 0,
        Free = 1,
        Linear = 2,
        Affine = Free | Linear,
        Nonlinear = 4,
    }

    public void Check(Quantity integrand)
    {
        if (IsNonlinear(integrand.Node))
        {
            throw new FormException(
                Rule.NotLinear,
                $"This is not linear in the test function. A test function may be added, differentiated and multiplied by factors that hold none; write the nonlinearity in the unknown.",
                Blame.Innermost(integrand, IsNonlinear).Site
            );
        }

        if (_dependence(integrand.Node).HasFlag(Dependence.Free))
        {
            var term = Blame.Innermost(integrand, node => _dependence(node) == Dependence.Affine);
            while (term.IsSum && term.Sources.FirstOrDefault(LacksTestFunction) is { } part)
            {
                term = part;
            }

            throw new FormException(
                Rule.MissingTestFunction,
                $"This term has no test function. Multiply it by one, as in f * v * dx; for a functional, use [Energy] or [Goal].",
                term.Site
            );
        }
    }

    private static Dependence Combine(Node node, Dependence[] operands) =>
        node.Op switch
        {
            _ when !node.Contains(SymbolKind.Test) => node.IsZero ? Dependence.Zero : Dependence.Free,
            Op.Symbol => Dependence.Linear,
            Op.Negate => operands[0],
            Op.Add or Op.Subtract => operands[0] | operands[1],
            Op.Multiply or Op.Divide when !node[1].Contains(SymbolKind.Test) => operands[0],
            Op.Multiply when !node[0].Contains(SymbolKind.Test) => operands[1],
            Op.Select when !node[0].Contains(SymbolKind.Test) => operands[1] | operands[2],
            _ => Dependence.Nonlinear,
        };

    private bool IsNonlinear(Node node) => _dependence(node).HasFlag(Dependence.Nonlinear);

    private bool LacksTestFunction(Quantity part) =>
        part.Site is not null && part.Entries.Any(entry => _dependence(entry) == Dependence.Free);
}
