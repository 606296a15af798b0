using System.Runtime.CompilerServices;
using FormCompiler.Algebra;
using FormCompiler.Elements;
using FormCompiler.Spaces;
using DenseMatrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using DenseVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FormCompiler.Solvers;

/// <summary>
/// The free modes as functions of one space. A solution is made unique by being orthogonal to them in L². So a constant
/// has zero mean, and a free body has no mean displacement and no mean rotation.
/// </summary>
internal sealed class FreeVectors
{
    // A dof is better to hold in a large cell, but far better where the mode is large.
    private const double PowerOfVolume = 0.25;

    private readonly FunctionSpace _space;

    public FreeVectors(FunctionSpace space, FixedDofs fixedDofs, FreeMode[] modes)
    {
        _space = space;
        Modes = modes;
        var sets = Motions.Of(space);
        Sets = Array.ConvertAll(modes, mode => sets[mode.Set]);
        Functions = [.. modes.Zip(Sets, (mode, set) => Motions.Combine(mode.Factors, set.Elementary))];
        AreExact =
            fixedDofs.DofsOnCurvedWalls.Count == 0
            && TurningFields.All(field => space.Mesh.MapOrder <= space.Element.Elements[field].Degree);
        Weights = [.. Functions.Zip(Sets, TimesMass)];
        PinnedDofs = modes.Length == 0 ? [] : ChoosePins(fixedDofs);
        foreach (var vector in Functions)
        {
            fixedDofs.Expand(vector);
        }
    }

    public FreeMode[] Modes { get; }

    /// <summary>The coefficients of each mode.</summary>
    public double[][] Functions { get; }

    /// <summary>
    /// Whether those are null vectors but for round-off. Curved walls and cells of a higher order prevent it.
    /// </summary>
    public bool AreExact { get; }

    /// <summary>The set that each mode belongs to.</summary>
    public Motions[] Sets { get; }

    /// <summary>
    /// For each mode, the vector whose product with a function's coefficients is the mean of their product.
    /// </summary>
    public double[][] Weights { get; }

    /// <summary>The dofs that are held while the matrix is factorised, one for each mode.</summary>
    public int[] PinnedDofs { get; }

    /// <summary>The unknowns that are free to turn.</summary>
    public IEnumerable<int> TurningFields =>
        Sets.Where((set, mode) => set.Turns(Modes[mode].Factors)).Select(set => set.Field).Distinct();

    public void RemoveFrom(double[] coefficients) =>
        Vectors.AddScaled(coefficients, -1, Motions.Combine(Shares(Weights, coefficients), Functions));

    /// <summary>The body force along the modes that does the same work on them as a residual.</summary>
    public double[] Spread(double[] residual) => Motions.Combine(Shares(Functions, residual), Weights);

    // The modes' products with their weights are symmetric, so one matrix serves both ways.
    private double[] Shares(double[][] tests, double[] vector)
    {
        var count = Modes.Length;
        var products = DenseMatrix.Build.Dense(count, count, (i, j) => Vectors.Dot(Weights[i], Functions[j]));
        return products.Solve(DenseVector.Build.Dense(count, i => Vectors.Dot(tests[i], vector))).ToArray();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] TimesMass(double[] vector, Motions set)
    {
        var mesh = _space.Mesh;
        var element = set.Blocks[0].Element;
        var degree = element.Degree + (set.IsOfBody ? mesh.MapOrder : 0) + mesh.Dimension * (mesh.MapOrder - 1);
        var rule = Quadrature.Simplex(mesh.Dimension, degree);
        var table = element.Basis.Tabulate(rule.Points, 0, default);
        var hasField = _space.CellsWith(set.Field);
        var product = new double[vector.Length];
        var volume = 0.0;
        foreach (var cell in Enumerable.Range(0, mesh.CellCount).Where(cell => hasField?[cell] ?? true))
        {
            var map = mesh.MapOf(cell);
            for (var point = 0; point < rule.Count; point++)
            {
                var jacobian = map.JacobianAt(rule.Points.AsSpan(point * mesh.Dimension, mesh.Dimension));
                var weight = rule.Weights[point] * Math.Abs(jacobian.Determinant);
                volume += weight;
                foreach (var block in set.Blocks)
                {
                    AddProducts(
                        _space.DofsOf(cell, block),
                        table.AsSpan(point * element.DofCount),
                        weight,
                        vector,
                        product
                    );
                }
            }
        }

        return Array.ConvertAll(product, entry => entry / volume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts(
        ReadOnlySpan<int> dofs,
        ReadOnlySpan<double> basis,
        double weight,
        double[] vector,
        double[] product
    )
    {
        var value = 0.0;
        for (var i = 0; i < dofs.Length; i++)
        {
            value += basis[i] * vector[dofs[i]];
        }

        for (var i = 0; i < dofs.Length; i++)
        {
            product[dofs[i]] += weight * value * basis[i];
        }
    }

    /// <summary>
    /// The pivots of Gaussian elimination on the modes, so that holding them holds every combination.
    /// </summary>
    private int[] ChoosePins(FixedDofs fixedDofs)
    {
        var merits = new double[_space.DofCount];
        for (var cell = 0; cell < _space.Mesh.CellCount; cell++)
        {
            var merit = Math.Pow(_space.Mesh.MapOf(cell).RoughVolume, PowerOfVolume);
            foreach (var dof in _space.DofsOf(cell))
            {
                merits[dof] = Math.Max(merits[dof], merit);
            }
        }

        fixedDofs.Clear(merits);
        var rests = Array.ConvertAll(Functions, vector => vector.ToArray());
        var pins = new int[rests.Length];
        foreach (var (index, rest) in rests.Index())
        {
            var pin = Enumerable.Range(0, rest.Length).MaxBy(dof => merits[dof] * Math.Abs(rest[dof]));
            pins[index] = pin;
            foreach (var later in rests[(index + 1)..])
            {
                Vectors.AddScaled(later, -later[pin] / rest[pin], rest);
            }
        }

        return pins;
    }
}
