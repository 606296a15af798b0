using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Switches and patterns, which become comparisons and nested branches. The last case is the innermost branch.
internal sealed partial class CodeReader
{
    private Instruction ReadArms(ISwitchExpressionOperation choice, Site subject)
    {
        Instruction rest = new Throw($"the missing arm of '{Excerpt(choice.Syntax)}'");
        for (var i = choice.Arms.Length - 1; i >= 0; i--)
        {
            var arm = choice.Arms[i];
            var test = PatternTest(arm.Pattern, arm.Guard, subject);
            var value = SiteOf(arm.Value);

            // The test of an arm that must match is still run, since it may declare a variable.
            var mustMatch = choice.IsExhaustive && i == choice.Arms.Length - 1 && arm.Guard is null;
            rest = mustMatch ? new Sequence(test, value) : new Branch(test, value, builder.Add(choice.Syntax, rest));
        }

        return rest;
    }

    private Switch ReadSections(ISwitchOperation choice, Site subject)
    {
        var fallback = choice.Cases.FirstOrDefault(section =>
            section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default)
        );
        Instruction rest = ReadBlock(fallback?.Body ?? []);
        foreach (var section in choice.Cases.Reverse())
        {
            Instruction matches = NumberLiteral.False;
            foreach (var clause in section.Clauses)
            {
                matches = Or(builder.Add(clause.Syntax, matches), ClauseTest(clause, subject), clause.Syntax);
            }

            var test = builder.Add(section.Syntax, matches);
            var body = builder.Add(section.Syntax, ReadBlock(section.Body));
            rest = new Branch(test, body, builder.Add(choice.Syntax, rest));
        }

        return new Switch(builder.Add(choice.Syntax, rest));
    }

    private Site ClauseTest(ICaseClauseOperation clause, Site subject) =>
        clause switch
        {
            IPatternCaseClauseOperation pattern => PatternTest(pattern.Pattern, pattern.Guard, subject),
            ISingleValueCaseClauseOperation single => builder.Add(
                clause.Syntax,
                Comparison(BinaryOperator.Equal, subject, single.Value)
            ),
            _ => builder.Add(clause.Syntax, NumberLiteral.False),
        };

    private Site PatternTest(IPatternOperation pattern, IOperation? guard, Site subject)
    {
        var test = builder.Defer(pattern.Syntax, () => ReadPattern(pattern, subject));
        return guard is null ? test : builder.Add(guard.Syntax, And(test, SiteOf(guard), guard.Syntax));
    }

    private Instruction ReadPattern(IPatternOperation pattern, Site subject) =>
        pattern switch
        {
            IDiscardPatternOperation => NumberLiteral.True,
            IConstantPatternOperation constant when IsNullLiteral(constant.Value) => new NullTest(subject),
            INegatedPatternOperation negated => Not(PatternTest(negated.Pattern, guard: null, subject)),
            IBinaryPatternOperation binary => ReadBinaryPattern(binary, subject),
            IDeclarationPatternOperation { MatchesNull: true, DeclaredSymbol: { } name } => ReadVarPattern(
                name,
                subject,
                pattern.Syntax
            ),
            _ when !pattern.InputType.IsNumber() && !pattern.InputType.IsString() => Unsupported(pattern),
            IConstantPatternOperation constant => Comparison(BinaryOperator.Equal, subject, constant.Value),
            IRelationalPatternOperation relation => Comparison(
                OperatorOf(relation.OperatorKind)!.Value,
                subject,
                relation.Value
            ),
            _ => Unsupported(pattern),
        };

    private Branch ReadBinaryPattern(IBinaryPatternOperation pattern, Site subject)
    {
        var left = PatternTest(pattern.LeftPattern, guard: null, subject);
        var right = PatternTest(pattern.RightPattern, guard: null, subject);
        return pattern.OperatorKind == BinaryOperatorKind.And
            ? And(left, right, pattern.Syntax)
            : Or(left, right, pattern.Syntax);
    }

    private Sequence ReadVarPattern(ISymbol name, Site subject, SyntaxNode syntax)
    {
        var declaration = builder.Add(syntax, new Declaration(builder.Variable(name)));
        var assignment = builder.Add(syntax, new Assignment(declaration, subject));
        return new Sequence(assignment, builder.Add(syntax, NumberLiteral.True));
    }

    // As a pattern, NaN matches itself.
    private BinaryOperation Comparison(BinaryOperator symbol, Site subject, IOperation constant) =>
        constant.ConstantValue.Value is double.NaN or float.NaN
            ? new BinaryOperation(BinaryOperator.NotEqual, subject, subject)
            : new BinaryOperation(symbol, subject, SiteOf(constant));
}
