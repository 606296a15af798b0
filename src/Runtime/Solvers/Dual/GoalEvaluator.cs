using FormCompiler.Algebra;
using FormCompiler.Assembly;
using FormCompiler.Kernels;
using FormCompiler.Problems;

namespace FormCompiler.Solvers;

/// <summary>
/// Evaluates goals at one function. Each form is assembled once, and so is the residual that all reactions need,
/// however often the goals use them.
/// </summary>
internal sealed class GoalEvaluator(DiscreteProblem problem, double[] u)
{
    private readonly Dictionary<FormDefinition, double[]> _cellValues = [];
    private readonly Dictionary<GoalPart, double> _values = [];
    private double[]? _residual;

    public LinearisedGoal Linearise(Goal goal)
    {
        problem.Setup.RequireOwn(goal.Owner, $"The goal {goal}");
        var (value, slopes) = goal.Linearise(ValueOf);
        var forms = new List<FormTerm>();
        var reactions = new List<ReactionTerm>();
        foreach (var (part, slope) in slopes)
        {
            if (part is ReactionGoal reaction)
            {
                reactions.Add(new ReactionTerm(reaction, slope, ValueOf(part)));
            }
            else
            {
                var form = ((FormGoal)part).Form;
                forms.Add(new FormTerm(form, slope, _cellValues[form]));
            }
        }

        return new LinearisedGoal(problem, u, goal, value, [.. forms], [.. reactions]);
    }

    private double ValueOf(GoalPart part)
    {
        if (!_values.TryGetValue(part, out var value))
        {
            value = part is ReactionGoal reaction ? Assemble(reaction) : Assemble(((FormGoal)part).Form);
            _values[part] = value;
        }

        return value;
    }

    private double Assemble(ReactionGoal reaction)
    {
        _residual ??= problem.Integrator.Residual(u);
        return Vectors.Dot(_residual, reaction.TestFunction(problem.Space, problem.Fixed));
    }

    private double Assemble(FormDefinition form)
    {
        _cellValues[form] = problem.Integrator.Functional(form, u);
        return Summation.Of(_cellValues[form]);
    }
}
