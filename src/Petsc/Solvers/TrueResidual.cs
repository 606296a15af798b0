using System.Runtime.CompilerServices;

namespace FormCompiler.Distributed;

/// <summary>The residual r = b − A x from our own matrix, not from PETSc's recurrences, with measures of it that are free of units.</summary>
internal sealed class TrueResidual(SummedMatrix matrix, double[] rightSide, bool transpose)
{
    private const double WorkingPrecision = 1e-15;

    private readonly double[] _magnitudes = new double[rightSide.Length];

    public double[] Values { get; } = (double[])rightSide.Clone();

    /// <summary>‖r‖ / ‖b‖.</summary>
    public double Relative { get; private set; } = 1;

    /// <summary>‖r‖ / ‖|A| |x| + |b|‖ in the field where that is largest.</summary>
    public double BackwardError { get; private set; } = 1;

    /// <summary>The same with all fields taken together, which stays small even if one of them vanishes.</summary>
    public double NormwiseError { get; private set; } = 1;

    /// <summary>‖b‖ / ‖|A| |x| + |b|‖: what is left of the terms once they have cancelled.</summary>
    public double Remainder { get; private set; } = 1;

    /// <summary>The factor by which the residual has yet to shrink. It is at most 1 when the iterate will do.</summary>
    public double Excess(double tolerance) =>
        Math.Min(
            BackwardError / WorkingPrecision,
            tolerance > 0 ? Math.Max(Relative, BackwardError) / tolerance : double.PositiveInfinity
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(double[] solution)
    {
        matrix.Multiply(solution, transpose, Values, _magnitudes);
        var (errors, sizes, right) = (new double[matrix.FieldCount], new double[matrix.FieldCount], 0.0);
        for (var row = 0; row < Values.Length; row++)
        {
            Values[row] = rightSide[row] - Values[row];
            var (weight, field) = (matrix.Weights[row], matrix.Fields[row]);
            errors[field] += Square(weight * Values[row]);
            sizes[field] += Square(weight * (_magnitudes[row] + Math.Abs(rightSide[row])));
            right += Square(weight * rightSide[row]);
        }

        BackwardError = Math.Sqrt(
            errors.Zip(sizes, (error, size) => error == 0 ? 0 : error / size).Aggregate(Math.Max)
        );
        (Relative, NormwiseError, Remainder) = (
            Math.Sqrt(errors.Sum() / right),
            Math.Sqrt(errors.Sum() / sizes.Sum()),
            Math.Sqrt(right / sizes.Sum())
        );
    }

    private static double Square(double value) => value * value;
}
