using FormCompiler.Kernels;
using FormCompiler.Problems;

namespace FormCompiler;

/// <summary>
/// A number computed from a solution: a [Goal] method, a reaction, or a function of other goals. Arithmetic makes new goals,
/// as in <c>goals.Heat / goals.Area</c>, and their errors are controlled like any other's.
/// </summary>
public sealed class Goal
{
    private readonly Goal[] _arguments = [];
    private readonly GoalPart? _part;
    private readonly Func<double[], double>? _function;
    private readonly Func<double[], double[]>? _gradient;

    internal Goal(ProblemDefinition owner, string name, GoalPart part) => (Owner, Name, _part) = (owner, name, part);

    private Goal(string name, Goal[] arguments, Func<double[], double> function, Func<double[], double[]> gradient)
    {
        if (arguments.Length == 0 || Array.Exists(arguments, goal => goal.Owner != arguments[0].Owner))
        {
            throw new ArgumentException("Combine one or more goals, all of the same problem.", nameof(arguments));
        }

        (Owner, Name, _arguments, _function, _gradient) = (arguments[0].Owner, name, arguments, function, gradient);
    }

    /// <summary>The method's name, or a formula of such names.</summary>
    public string Name { get; }

    internal ProblemDefinition Owner { get; }

    /// <summary>The sum.</summary>
    public static Goal operator +(Goal a, Goal b) => new($"({a} + {b})", [a, b], x => x[0] + x[1], _ => [1, 1]);

    /// <summary>The difference.</summary>
    public static Goal operator -(Goal a, Goal b) => new($"({a} - {b})", [a, b], x => x[0] - x[1], _ => [1, -1]);

    /// <summary>The product.</summary>
    public static Goal operator *(Goal a, Goal b) => new($"({a} * {b})", [a, b], x => x[0] * x[1], x => [x[1], x[0]]);

    /// <summary>The ratio.</summary>
    public static Goal operator /(Goal a, Goal b) =>
        new($"({a} / {b})", [a, b], x => x[0] / x[1], x => [1 / x[1], -x[0] / x[1] / x[1]]);

    /// <summary>The negative.</summary>
    public static Goal operator -(Goal a) => a.Affine($"-{a}", -1, 0);

    /// <summary>The sum.</summary>
    public static Goal operator +(Goal a, double b) => a.Affine($"({a} + {b})", 1, b);

    /// <summary>The sum.</summary>
    public static Goal operator +(double a, Goal b) => b + a;

    /// <summary>The difference.</summary>
    public static Goal operator -(Goal a, double b) => a.Affine($"({a} - {b})", 1, -b);

    /// <summary>The difference.</summary>
    public static Goal operator -(double a, Goal b) => b.Affine($"({a} - {b})", -1, a);

    /// <summary>The product.</summary>
    public static Goal operator *(double a, Goal b) => b.Affine($"({a} * {b})", a, 0);

    /// <summary>The product.</summary>
    public static Goal operator *(Goal a, double b) => b * a;

    /// <summary>The ratio.</summary>
    public static Goal operator /(Goal a, double b) => a.Affine($"({a} / {b})", 1 / b, 0);

    /// <summary>The ratio.</summary>
    public static Goal operator /(double a, Goal b) =>
        new(FormattableString.Invariant($"({a} / {b})"), [b], x => a / x[0], x => [-a / x[0] / x[0]]);

    /// <summary>Any smooth function of some goals, which it receives in order. Its slopes are taken by central differences.</summary>
    public static Goal Combine(string name, Func<double[], double> function, params Goal[] goals)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(name, [.. goals], function, x => [.. x.Select((_, i) => Slope(function, x, i))]);
    }

    /// <summary>A smooth function of this goal, such as <c>Math.Sqrt</c>.</summary>
    public Goal Map(Func<double, double> function) => Combine($"f({this})", x => function(x[0]), this);

    /// <summary>The same goal under another name, for tables and reports.</summary>
    public Goal Named(string name) => new(name, [this], x => x[0], _ => [1]);

    /// <inheritdoc cref="Name"/>
    public override string ToString() => Name;

    /// <summary>The value, and its derivative with respect to each assembled part.</summary>
    internal (double Value, List<(GoalPart Part, double Weight)> Parts) Linearise(Func<GoalPart, double> valueOf)
    {
        if (_part is not null)
        {
            return (valueOf(_part), [(_part, 1)]);
        }

        var arguments = Array.ConvertAll(_arguments, goal => goal.Linearise(valueOf));
        var values = Array.ConvertAll(arguments, argument => argument.Value);
        var (value, slopes) = (_function!([.. values]), _gradient!(values));
        if (!double.IsFinite(value))
        {
            throw new SolveException(
                FormattableString.Invariant(
                    $"The goal {Name} is not finite: it is {value} where {string.Join(" and ", _arguments.Select((goal, i) => FormattableString.Invariant($"{goal} = {values[i]}")))}."
                )
            );
        }

        return (
            value,
            [
                .. arguments.SelectMany(
                    (argument, i) => argument.Parts.Select(part => (part.Part, slopes[i] * part.Weight))
                ),
            ]
        );
    }

    // The step grows until the function notices it, since an argument may be zero or mere round-off.
    private static double Slope(Func<double[], double> function, double[] x, int index)
    {
        double At(double shift) => function([.. x.Select((value, i) => i == index ? value + shift : value)]);
        var (centre, slope) = (At(0), 0.0);
        for (var step = Math.Max(1e-5 * Math.Abs(x[index]), 1e-100); step < 1e100; step *= 100)
        {
            var (above, below) = (At(step), At(-step));
            if (!double.IsFinite(above - below))
            {
                return slope == 0 && step <= 1e-4 * Math.Abs(x[index]) ? double.NaN : slope;
            }

            slope = (above - below) / (2 * step);
            if (Math.Abs(above - centre) + Math.Abs(below - centre) > 1e-8 * Math.Abs(centre))
            {
                break;
            }
        }

        return slope;
    }

    private Goal Affine(FormattableString name, double slope, double offset) =>
        new(FormattableString.Invariant(name), [this], x => slope * x[0] + offset, _ => [slope]);
}
