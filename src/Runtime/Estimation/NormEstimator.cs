using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The explicit residual estimator η² = Σ_T h² ‖R_T‖² + h ‖[R_∂T]‖², with h the cell's diameter divided by the degree.
/// It needs no dual, and measures the error in the energy norm up to a constant. An equation whose test function has no
/// derivative drops the h².
/// </summary>
internal sealed class NormEstimator
{
    private readonly DiscreteProblem _problem;
    private readonly Mesh _mesh;
    private readonly ResidualBasis _basis;

    // Of the local residuals: [cell, function of the basis].
    private readonly double[] _coefficients;

    // Each cell's share of η².
    private readonly double[] _squares;

    private NormEstimator(DiscreteProblem problem, double[] u)
    {
        _problem = problem;
        _mesh = problem.Mesh;
        _basis = problem.Setup.ResidualBasis;
        _coefficients = LocalResiduals.Coefficients(problem.Integrator, u, Accuracy.Fine);
        _squares = new double[_mesh.CellCount];
    }

    public static Estimate Estimate(DiscreteProblem problem, double[] u)
    {
        var estimator = new NormEstimator(problem, u);
        foreach (var block in problem.Space.Element.Blocks.Where(block => block.Element.Family != ElementFamily.Real))
        {
            estimator.AddCells(block);
            estimator.AddFacets(block);
        }

        estimator.AddBoundaryValues(u);
        var squares = estimator._squares;
        if (NonFinite.IsIn(squares))
        {
            throw problem.WhyNotFinite(u);
        }

        return new Estimate(Value: double.NaN, Math.Sqrt(Summation.Of(squares)), squares, Dual: null);
    }

    private static double Width(Block block, in CellMap map) => map.Diameter / Math.Max(1, block.Element.Degree);

    // A residual is dual to its test function, so it maps by the inverse transpose: the other Piola map, times det J.
    private static void ToPhysical(Block block, in Jacobian jacobian, double[] value)
    {
        if (block.Element.Mapping == Mapping.Identity)
        {
            return;
        }

        var other = block.Element.Mapping == Mapping.Covariant ? Mapping.Contravariant : Mapping.Covariant;
        Piola.PushForward(other, jacobian, value);
        for (var axis = 0; axis < value.Length; axis++)
        {
            value[axis] *= jacobian.Determinant;
        }
    }

    private ReadOnlySpan<double> CoefficientsOf(int cell) =>
        _coefficients.AsSpan(cell * _basis.Functions.Count, _basis.Functions.Count);

    private void AddCells(Block block)
    {
        var degree = block.Element.Degree;
        var rule = Quadrature.Simplex(_mesh.Dimension, 2 * degree);
        var polynomials = Element.Get(ElementFamily.DiscontinuousLagrange, _mesh.Dimension, degree).Basis;
        var table = polynomials.Tabulate(rule.Points, 0, default);
        var count = polynomials.Count;
        var isDifferentiated = IsTestDifferentiated(block);
        var value = new double[block.Element.Basis.ValueSize];
        int[] starts = [.. value.Select((_, component) => _basis.CellStart(block, component))];
        var tiedCells = SitesOf(block).SelectMany(site => site.Cells).ToHashSet();
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            if (tiedCells.Contains(cell))
            {
                continue;
            }

            var map = _mesh.MapOf(cell);
            var jacobian = map.CentralJacobian;
            var weight = (isDifferentiated ? Math.Pow(Width(block, map), 2) : 1) / Math.Abs(jacobian.Determinant);
            var coefficients = CoefficientsOf(cell);
            for (var point = 0; point < rule.Count; point++)
            {
                Array.Clear(value);
                for (var component = 0; component < value.Length; component++)
                {
                    for (var i = 0; i < count; i++)
                    {
                        value[component] += table[point * count + i] * coefficients[starts[component] + i];
                    }
                }

                ToPhysical(block, jacobian, value);
                _squares[cell] += weight * rule.Weights[point] * Vectors.Dot(value, value);
            }
        }
    }

    private bool IsTestDifferentiated(Block block) =>
        _problem
            .Integrator.Equation.Where(integral => integral.Kind == IntegralKind.Cell)
            .SelectMany(integral => integral.Value?.Outputs ?? [])
            .Any(output => output.Test.Field == block.Field && output.Test.Derivative.Order > 0);

    // A test function with some continuity meets the sum of both sides' residuals, and any other meets each alone.
    private void AddFacets(Block block)
    {
        var sides = _mesh.Topology.FacetSides;
        var isShared = block.Element.FacetDofs(0).Length > 0;
        var isFixed = FixedFacets(block);
        for (var facet = 0; facet < isFixed.Length; facet++)
        {
            if (isFixed[facet])
            {
                continue;
            }

            var first = sides[2 * facet];
            var second = sides[2 * facet + 1];
            if (second < 0)
            {
                AddSide(block, [first]);
                continue;
            }

            AddSide(block, isShared ? [first, second] : [first]);
            AddSide(block, isShared ? [second, first] : [second]);
        }
    }

    private bool[] FixedFacets(Block block)
    {
        var isFixed = new bool[_mesh.Topology.FacetSides.Length / 2];
        var sideFacets = _mesh.Topology.CellEntities(_mesh.Dimension - 1);
        foreach (var site in SitesOf(block))
        {
            foreach (var side in site.Sides.Concat(site.Cells.SelectMany(_mesh.Data.SidesOf)))
            {
                isFixed[sideFacets[side]] = true;
            }
        }

        return isFixed;
    }

    private IEnumerable<ConditionSite> SitesOf(Block block) =>
        _problem.Fixed.Sites.Where(site => _problem.Space.Element.BlocksOf(site.Condition.Part).Contains(block));

    /// <summary>
    /// Gives the first side's cell its share of h ‖Σ R_S‖², the sum being over the sides. The facet's polynomials are
    /// orthonormal and the same from both sides, so that is a sum of squares of coefficients.
    /// </summary>
    private void AddSide(Block block, ReadOnlySpan<int> sides)
    {
        var corners = _mesh.Dimension + 1;
        var (cell, facet) = Math.DivRem(sides[0], corners);
        var map = _mesh.MapOf(cell);
        var referenceMeasure = ReferenceCell.Volume(_mesh.Dimension - 1);
        var weight = Width(block, map) * referenceMeasure / map.FacetMeasure(facet) / sides.Length;
        var jump = new double[block.Element.Basis.ValueSize];
        var value = new double[jump.Length];
        for (var function = 0; function < ResidualBasis.CountPerFacet(block.Element); function++)
        {
            Array.Clear(jump);
            foreach (var side in sides)
            {
                ReadFacetCoefficient(block, side, function, value);
                for (var component = 0; component < jump.Length; component++)
                {
                    jump[component] += value[component];
                }
            }

            _squares[cell] += weight * Vectors.Dot(jump, jump);
        }
    }

    private void ReadFacetCoefficient(Block block, int side, int function, double[] value)
    {
        var (cell, facet) = Math.DivRem(side, _mesh.Dimension + 1);
        for (var component = 0; component < value.Length; component++)
        {
            value[component] = CoefficientsOf(cell)[_basis.FacetStart(block, component, facet) + function];
        }

        if (!block.Element.IsNodal)
        {
            ToPhysical(block, _mesh.MapOf(cell).CentralJacobian, value);
        }
    }

    // Boundary values that the mesh misses count through the residual that imposing them would cause.
    private void AddBoundaryValues(double[] u)
    {
        var enriched = _problem.Space.Enriched;
        if (BoundaryDefect.Of(_problem.Space, u, _problem.Fixed, enriched) is not { } defect)
        {
            return;
        }

        var isInSupport = Assembler.Support(enriched, defect);
        var residual = new double[enriched.DofCount];
        var sink = new ProductSink(enriched, defect, residual);
        foreach (var integral in _problem.Integrator.Equation)
        {
            _problem.Integrator.Add(integral, integral.Derivative, u, sink, cells: isInSupport);
        }

        foreach (var cell in Enumerable.Range(0, isInSupport.Length).Where(cell => isInSupport[cell]))
        {
            var h = _mesh.MapOf(cell).Diameter;
            foreach (var block in enriched.Element.Blocks)
            {
                // A nodal residual is a flux times h^(d−1). A Piola map shrinks its basis functions by this scale.
                var scale = block.Element.Mapping switch
                {
                    Mapping.Contravariant => Math.Pow(h, _mesh.Dimension - 1),
                    Mapping.Covariant => h,
                    _ => 1,
                };
                foreach (var dof in enriched.DofsOf(cell, block))
                {
                    if (defect[dof] != 0)
                    {
                        _squares[cell] += Math.Pow(scale * residual[dof], 2) * Math.Pow(h, 2 - _mesh.Dimension);
                    }
                }
            }
        }
    }
}
