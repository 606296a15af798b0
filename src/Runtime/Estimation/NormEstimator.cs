using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Elements;
using FormCompiler.Kernels;
using FormCompiler.Meshes;
using FormCompiler.Solvers;
using FormCompiler.Spaces;

namespace FormCompiler.Estimation;

/// <summary>
/// The explicit residual estimator η² = Σ_T h² ‖R_T‖² + h ‖[R_∂T]‖², with h the cell's diameter divided by the degree. It needs no
/// dual, and measures the error in the energy norm up to a constant. An equation whose test function has no derivative drops the h².
/// </summary>
internal sealed class NormEstimator
{
    private readonly DiscreteProblem _problem;
    private readonly Mesh _mesh;
    private readonly ResidualBasis _residuals;
    private readonly double[] _coefficients,
        _squares;

    private NormEstimator(DiscreteProblem problem, double[] u)
    {
        (_problem, _mesh, _residuals, _squares) = (
            problem,
            problem.Mesh,
            problem.Setup.Definition.ResidualBasis,
            new double[problem.Mesh.CellCount]
        );
        _coefficients = LocalResiduals.Coefficients(problem.Integrator, u, Accuracy.Fine);
    }

    public static Estimate Estimate(DiscreteProblem problem, double[] u)
    {
        using var phase = problem.Context.Enter(Phase.Estimation);
        var estimator = new NormEstimator(problem, u);
        foreach (var block in problem.Space.Element.Blocks.Where(block => block.Element.Family != ElementFamily.Real))
        {
            estimator.AddCells(block);
            estimator.AddFacets(block);
        }

        estimator.AddBoundaryValues(u);
        return NonFinite.IsIn(estimator._squares)
            ? throw NonFinite.Trace(problem.Integrator, problem.Setup.Definition.Residual, u)
            : new Estimate(double.NaN, Math.Sqrt(Summation.Of(estimator._squares)), estimator._squares, null);
    }

    private void AddCells(Block block)
    {
        var (dimension, degree, size) = (_mesh.Dimension, block.Element.Degree, block.Element.Basis.ValueSize);
        var rule = Quadrature.Simplex(dimension, 2 * degree);
        var table = Element
            .Get(ElementFamily.DiscontinuousLagrange, dimension, degree)
            .Basis.Tabulate(rule.Points, 0, default);
        var isDifferentiated = _problem.Integrator.Equation.Any(integral =>
            integral is { Kind: IntegralKind.Cell, Value: { } kernel }
            && kernel.Outputs.Any(output => output.Test.Field == block.Field && output.Test.Derivative.Order > 0)
        );
        var (count, value, starts) = (
            table.Length / rule.Count,
            new double[size],
            Enumerable.Range(0, size).Select(component => _residuals.CellStart(block, component)).ToArray()
        );
        for (var cell = 0; cell < _mesh.CellCount; cell++)
        {
            var map = _mesh.MapOf(cell);
            var weight =
                (isDifferentiated ? Math.Pow(Width(block, map), 2) : 1) / Math.Abs(map.CentralJacobian.Determinant);
            for (var point = 0; point < rule.Count; point++)
            {
                for (var component = 0; component < size; component++)
                {
                    value[component] = 0;
                    for (var i = 0; i < count; i++)
                    {
                        value[component] +=
                            table[point * count + i]
                            * _coefficients[cell * _residuals.Functions.Count + starts[component] + i];
                    }
                }

                ToPhysical(block, map, value);
                _squares[cell] += weight * rule.Weights[point] * Vectors.Dot(value, value);
            }
        }
    }

    // The facet polynomials are orthonormal, and the same from both sides. A discontinuous test function meets each side's residual alone.
    private void AddFacets(Block block)
    {
        var (sides, corners, size, isShared) = (
            _mesh.Topology.FacetSides,
            _mesh.Dimension + 1,
            block.Element.Basis.ValueSize,
            block.Element.FacetDofs(0).Length > 0
        );
        var (isFixed, count, jump, value) = (
            new bool[sides.Length / 2],
            ResidualBasis.CountPerFacet(block.Element),
            new double[size],
            new double[size]
        );
        foreach (
            var condition in _problem.Setup.Conditions.Where(condition =>
                _problem.Space.Element.BlocksOf(condition.Part).Contains(block)
            )
        )
        {
            Array.ForEach([.. condition.Regions.SelectMany(_mesh.FacetsIn)], facet => isFixed[facet] = true);
        }

        var starts = Enumerable
            .Range(0, size)
            .Select(component => _residuals.FacetStart(block, component, facet: 0))
            .ToArray();
        for (var entry = 0; entry < sides.Length; entry++)
        {
            if (sides[entry] < 0 || isFixed[entry / 2])
            {
                continue;
            }

            var (map, other) = (_mesh.MapOf(sides[entry] / corners), isShared ? sides[entry ^ 1] : -1);
            var weight =
                Width(block, map)
                * ReferenceCell.Volume(_mesh.Dimension - 1)
                / map.FacetMeasure(sides[entry] % corners)
                / (other < 0 ? 1 : 2);
            for (var j = 0; j < count; j++)
            {
                Array.Clear(jump);
                foreach (var side in (ReadOnlySpan<int>)[sides[entry], other])
                {
                    for (var component = 0; component < size && side >= 0; component++)
                    {
                        value[component] = _coefficients[
                            side / corners * _residuals.Functions.Count + starts[component] + side % corners * count + j
                        ];
                    }

                    if (side >= 0)
                    {
                        ToPhysical(block, side == other && size > 1 ? _mesh.MapOf(side / corners) : map, value);
                        Vectors.Add(jump, 1, value, jump);
                    }
                }

                _squares[sides[entry] / corners] += weight * Vectors.Dot(jump, jump);
            }
        }
    }

    // Boundary values that the mesh misses count through the residual that imposing them would cause: a nodal one is a flux times h^(d−1).
    private void AddBoundaryValues(double[] u)
    {
        var enriched = _problem.Space.Enriched;
        if (BoundaryDefect.Of(_problem.Space, u, _problem.Fixed, enriched) is not { } defect)
        {
            return;
        }

        var (support, residual) = (Assembler.Support(enriched, defect), new double[enriched.DofCount]);
        var sink = new ProductSink(enriched, defect, residual);
        Array.ForEach(_problem.Integrator.Equation, integral =>
            _problem.Integrator.Add(integral, integral.Derivative, u, sink, cells: support)
        );
        foreach (var cell in Enumerable.Range(0, support.Length).Where(cell => support[cell]))
        {
            var h = _mesh.MapOf(cell).Diameter;
            foreach (var block in enriched.Element.Blocks)
            {
                var scale = block.Element.Mapping switch
                {
                    Mapping.Contravariant => Math.Pow(h, _mesh.Dimension - 1),
                    Mapping.Covariant => h,
                    _ => 1,
                };
                foreach (var dof in enriched.DofsOf(cell, block))
                {
                    _squares[cell] +=
                        defect[dof] == 0 ? 0 : Math.Pow(scale * residual[dof], 2) * Math.Pow(h, 2 - _mesh.Dimension);
                }
            }
        }
    }

    private static double Width(Block block, in CellMap map) => map.Diameter / Math.Max(1, block.Element.Degree);

    // A residual is dual to its test function, so it maps by the inverse transpose: the other Piola map, times det J.
    private static void ToPhysical(Block block, in CellMap map, double[] value)
    {
        if (block.Element.Mapping != Mapping.Identity)
        {
            Piola.PushForward(
                block.Element.Mapping == Mapping.Covariant ? Mapping.Contravariant : Mapping.Covariant,
                map.CentralJacobian,
                value
            );
            for (var axis = 0; axis < value.Length; axis++)
            {
                value[axis] *= map.CentralJacobian.Determinant;
            }
        }
    }
}
