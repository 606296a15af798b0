using FormCompiler.Compiler.Model;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace FormCompiler.Generators.Reading;

// Blocks, declarations, loops and jumps.
internal sealed partial class CodeReader
{
    private Instruction ReadStatement(IOperation operation) =>
        operation switch
        {
            IBlockOperation
            or IExpressionStatementOperation
            or IVariableDeclarationGroupOperation
            or IVariableDeclarationOperation => ReadBlock(operation.ChildOperations),
            ILocalFunctionOperation or IEmptyOperation => ReadBlock([]),
            IVariableDeclaratorOperation { Symbol.IsRef: false } declarator => ReadDeclarator(declarator),
            IReturnOperation { Kind: OperationKind.Return } exit => new Return(SiteOf(exit.ReturnedValue, exit.Syntax)),
            IBranchOperation { BranchKind: BranchKind.Break } => new Break(),
            IBranchOperation { BranchKind: BranchKind.Continue } => new Continue(),
            IForLoopOperation loop => ReadFor(loop),
            IWhileLoopOperation loop => ReadLoop(loop, loop.Condition, []) with
            {
                SkipsFirstTest = !loop.ConditionIsTop,
            },
            IForEachLoopOperation loop => ReadForEach(loop),
            ISwitchOperation choice => WithSubject(choice.Value, subject => ReadSections(choice, subject)),
            _ => Unsupported(operation),
        };

    private Block ReadBlock(IEnumerable<IOperation> statements) => new(SitesOf(statements));

    private Instruction ReadDeclarator(IVariableDeclaratorOperation declarator)
    {
        var declaration = new Declaration(builder.Variable(declarator.Symbol));
        return declarator.GetVariableInitializer() is { } initializer
            ? new Assignment(builder.Add(declarator.Syntax, declaration), SiteOf(initializer.Value))
            : declaration;
    }

    private Block ReadFor(IForLoopOperation loop)
    {
        var initializers = SitesOf(loop.Before);
        var rounds = builder.Add(loop.Syntax, ReadLoop(loop, loop.Condition, loop.AtLoopBottom));
        return new Block(new([.. initializers, rounds]));
    }

    private Loop ReadLoop(ILoopOperation loop, IOperation? condition, IEnumerable<IOperation> step)
    {
        var test = condition is null ? builder.Add(loop.Syntax, NumberLiteral.True) : SiteOf(condition);
        return new Loop(test, SiteOf(loop.Body), builder.Add(loop.Syntax, ReadBlock(step)));
    }

    private Instruction ReadForEach(IForEachLoopOperation loop)
    {
        var collection = loop.Collection is IConversionOperation { IsImplicit: true, OperatorMethod: null } conversion
            ? conversion.Operand
            : loop.Collection;
        if (collection.Type is null or { TypeKind: TypeKind.Error })
        {
            return Invalid(loop);
        }

        // A foreach may cast each item, as in "foreach (int i in doubles)".
        var statement = ModelOf(loop.Syntax).GetForEachStatementInfo((CommonForEachStatementSyntax)loop.Syntax);
        if (!collection.Type.IsList() || !statement.ElementConversion.IsImplicit)
        {
            return new Refusal(
                Rule.UnsupportedCode,
                "In a form, foreach takes an array or a collection expression, and does not cast its items. "
                    + "Use one of those, or a for loop."
            );
        }

        return new ForEach(SiteOf(loop.LoopControlVariable), SiteOf(collection), SiteOf(loop.Body));
    }

    /// <summary>Evaluates a value once, for code that reads it many times through the site that it is given.</summary>
    private Sequence WithSubject(IOperation value, Func<Site, Instruction> use)
    {
        var variable = builder.Temporary();
        var declaration = builder.Add(value.Syntax, new Declaration(variable));
        var assignment = builder.Add(value.Syntax, new Assignment(declaration, SiteOf(value)));
        var subject = builder.Add(value.Syntax, new LocalReference(variable));
        return new Sequence(assignment, builder.Add(value.Parent!.Syntax, use(subject)));
    }
}
