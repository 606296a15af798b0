using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Meshes;
using FormCompiler.Spaces;

namespace FormCompiler.Solvers;

/// <summary>
/// A scalar component to which any constant may be added without changing the equations, such as the pressure of an
/// enclosed flow.
/// </summary>
internal sealed class FreeConstant
{
    public FreeConstant(FunctionSpace space, int blockIndex)
    {
        Block = space.Element.Blocks[blockIndex];
        var integrals = BasisIntegrals(space, Block);
        var volume = Summation.Of(integrals);
        Weights = Array.ConvertAll(integrals, integral => integral / volume);
        PinnedDof = Array.IndexOf(Weights, Weights.Max());
        One = Array.ConvertAll(space.DofBlocks, block => block == blockIndex ? 1.0 : 0.0);
    }

    public Block Block { get; }

    /// <summary>The coefficients of the constant 1.</summary>
    public double[] One { get; }

    /// <summary>The product of these with a function's coefficients is its mean.</summary>
    public double[] Weights { get; }

    /// <summary>The dof that is held while the matrix is factorised.</summary>
    public int PinnedDof { get; }

    public void RemoveMean(double[] coefficients)
    {
        var mean = Vectors.Dot(Weights, coefficients);
        Vectors.AddScaled(coefficients, -mean, One);
    }

    private static double[] BasisIntegrals(FunctionSpace space, Block block)
    {
        var dimension = space.Mesh.Dimension;
        var rule = Quadrature.Simplex(dimension, block.Element.Degree + dimension * (space.Mesh.MapOrder - 1));
        var table = block.Element.Basis.Tabulate(rule.Points, 0, default);
        var ones = Array.ConvertAll(rule.Weights, _ => 1.0);
        var onReferenceCell = Contract.CellBasis.ReferenceTensor(table, ones, rule.Weights);
        var determinants = new double[rule.Count];
        var integrals = new double[space.DofCount];
        for (var cell = 0; cell < space.Mesh.CellCount; cell++)
        {
            var dofs = space.DofsOf(cell, block);
            var map = space.Mesh.MapOf(cell);
            var own = map.IsCurved ? OnCurvedCell(map) : onReferenceCell;
            var scale = map.IsCurved ? 1 : Math.Abs(map.CentralJacobian.Determinant);
            for (var local = 0; local < dofs.Length; local++)
            {
                integrals[dofs[local]] += scale * own[local];
            }
        }

        return integrals;

        double[] OnCurvedCell(in CellMap map)
        {
            for (var point = 0; point < rule.Count; point++)
            {
                var reference = rule.Points.AsSpan(point * dimension, dimension);
                determinants[point] = Math.Abs(map.JacobianAt(reference).Determinant);
            }

            return rule.InnerProducts(table, determinants);
        }
    }
}
