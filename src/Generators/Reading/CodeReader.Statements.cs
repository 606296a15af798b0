using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Statements, and the patterns that switches and tests are rewritten from.
internal sealed partial class CodeReader
{
    private Instruction Statement(IOperation operation) =>
        operation switch
        {
            IBlockOperation
            or IExpressionStatementOperation
            or IVariableDeclarationGroupOperation
            or IVariableDeclarationOperation => Block(operation.ChildOperations),
            ILocalFunctionOperation or IEmptyOperation => Block([]),
            IVariableDeclaratorOperation { Symbol.IsRef: false } declarator => declarator.GetVariableInitializer()
                is { } initializer
                ? new(Code.Assign, Declare(declarator.Symbol, declarator.Syntax), Site(initializer.Value))
                : new(Code.Declare) { Index = builder.Variable(declarator.Symbol) },
            IReturnOperation { Kind: OperationKind.Return } exit => new(
                Code.Return,
                Site(exit.ReturnedValue, exit.Syntax)
            ),
            IBranchOperation { BranchKind: BranchKind.Break } => new(Code.Break),
            IBranchOperation { BranchKind: BranchKind.Continue } => new(Code.Continue),
            IForLoopOperation loop => new(
                Code.Block,
                [.. Sites(loop.Before), builder.Add(loop.Syntax, Loop(loop, loop.Condition, loop.AtLoopBottom))]
            ),
            IWhileLoopOperation loop => Loop(loop, loop.Condition, []) with { Index = loop.ConditionIsTop ? 0 : 1 },
            IForEachLoopOperation loop => ForEach(loop),
            ISwitchOperation choice => WithSubject(choice.Value, subject =>
                new(Code.Switch, builder.Add(choice.Syntax, Sections(choice, subject)))
            ),
            _ => Unsupported(operation),
        };

    private Instruction Block(IEnumerable<IOperation> statements) => new(Code.Block, Sites(statements));

    private int Declare(ISymbol local, SyntaxNode syntax) =>
        builder.Add(syntax, new(Code.Declare) { Index = builder.Variable(local) });

    private Instruction Loop(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> step) =>
        new(
            Code.Loop,
            condition is null ? builder.Add(loop.Syntax, Number(1)) : Site(condition),
            Site(loop.Body),
            builder.Add(loop.Syntax, Block(step))
        );

    // A foreach may cast each item, as in "foreach (int i in doubles)".
    private Instruction ForEach(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? conversion.Operand
            : loop.Collection;
        var item = ModelOf(loop.Syntax)
            .GetForEachStatementInfo((CommonForEachStatementSyntax)loop.Syntax)
            .ElementConversion;
        if (!collection.Type.IsList() || !item.IsImplicit)
        {
            return collection.Type is null or { TypeKind: TypeKind.Error }
                ? Invalid(loop)
                : Instruction.Refusal(
                    Rule.UnsupportedCode,
                    "In a form, foreach takes an array or a collection expression, and does not cast its items. Use one of those, or a for loop."
                );
        }

        return new(Code.ForEach, Site(loop.LoopControlVariable), Site(collection), Site(loop.Body));
    }

    /// <summary>Evaluates a value once, for code that reads it many times through the site that it is given.</summary>
    private Instruction WithSubject(IOperation value, Func<int, Instruction> use)
    {
        var variable = builder.Temporary();
        var keep = new Instruction(
            Code.Assign,
            builder.Add(value.Syntax, new(Code.Declare) { Index = variable }),
            Site(value)
        );
        var subject = builder.Add(value.Syntax, new(Code.Local) { Index = variable });
        return new(Code.Sequence, builder.Add(value.Syntax, keep), builder.Add(value.Parent!.Syntax, use(subject)));
    }

    private Instruction Arms(ISwitchExpressionOperation choice, int subject)
    {
        var arms = choice.Arms.Reverse().ToList();
        var unmatched = new Instruction(Code.Throw) { Origin = $"the missing arm of '{Excerpt(choice.Syntax)}'" };
        return arms.Aggregate(unmatched, (rest, arm) =>
            choice.IsExhaustive && arm == arms[0] && arm.Guard is null
                ? new(Code.Sequence, Test(arm.Pattern, null, subject), Site(arm.Value))
                : new(
                    Code.Branch,
                    Test(arm.Pattern, arm.Guard, subject),
                    Site(arm.Value),
                    builder.Add(choice.Syntax, rest)
                )
        );
    }

    private Instruction Sections(ISwitchOperation choice, int subject)
    {
        var fallback = choice.Cases.FirstOrDefault(section =>
            section.Clauses.Any(clause => clause.CaseKind == CaseKind.Default)
        );
        return choice
            .Cases.Reverse()
            .Aggregate(Block(fallback?.Body ?? []), (rest, section) =>
            {
                var test = section.Clauses.Aggregate(Number(0), (others, clause) =>
                    Or(builder.Add(clause.Syntax, others), Clause(clause, subject), clause.Syntax)
                );
                return new(
                    Code.Branch,
                    builder.Add(section.Syntax, test),
                    builder.Add(section.Syntax, Block(section.Body)),
                    builder.Add(choice.Syntax, rest)
                );
            });
    }

    private int Clause(ICaseClauseOperation clause, int subject) =>
        clause switch
        {
            IPatternCaseClauseOperation pattern => Test(pattern.Pattern, pattern.Guard, subject),
            ISingleValueCaseClauseOperation single => builder.Add(
                clause.Syntax,
                Comparison("==", subject, single.Value)
            ),
            _ => builder.Add(clause.Syntax, Number(0)),
        };

    private int Test(IPatternOperation pattern, IOperation? guard, int subject)
    {
        var test = builder.Defer(pattern.Syntax, () => Pattern(pattern, subject));
        return guard is null ? test : builder.Add(guard.Syntax, And(test, Site(guard), guard.Syntax));
    }

    private Instruction Pattern(IPatternOperation pattern, int subject) =>
        pattern switch
        {
            IDiscardPatternOperation => Number(1),
            IConstantPatternOperation constant when IsNullLiteral(constant.Value) => new(Code.IsNull, subject),
            INegatedPatternOperation negated => Not(Test(negated.Pattern, null, subject)),
            IBinaryPatternOperation { OperatorKind: BinaryOperatorKind.And } both => And(
                Test(both.LeftPattern, null, subject),
                Test(both.RightPattern, null, subject),
                both.Syntax
            ),
            IBinaryPatternOperation either => Or(
                Test(either.LeftPattern, null, subject),
                Test(either.RightPattern, null, subject),
                either.Syntax
            ),
            IDeclarationPatternOperation { MatchesNull: true, DeclaredSymbol: { } name } => new(
                Code.Sequence,
                builder.Add(pattern.Syntax, new(Code.Assign, Declare(name, pattern.Syntax), subject)),
                builder.Add(pattern.Syntax, Number(1))
            ),
            _ when !pattern.InputType.IsNumber() && !pattern.InputType.IsString() => Unsupported(pattern),
            IConstantPatternOperation constant => Comparison("==", subject, constant.Value),
            IRelationalPatternOperation relation => Comparison(
                SymbolOf(relation.OperatorKind)!,
                subject,
                relation.Value
            ),
            _ => Unsupported(pattern),
        };

    // As a pattern, NaN matches itself.
    private Instruction Comparison(string symbol, int subject, IOperation constant) =>
        constant.ConstantValue.Value is double.NaN or float.NaN
            ? new(Code.Binary, subject, subject) { Text = "!=" }
            : new(Code.Binary, subject, Site(constant)) { Text = symbol };
}
