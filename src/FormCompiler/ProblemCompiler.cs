using FormCompiler.Compiler.Emission;
using FormCompiler.Compiler.Graphs;
using FormCompiler.Compiler.Kernels;
using FormCompiler.Compiler.Lowering;
using FormCompiler.Compiler.Model;

namespace FormCompiler.Compiler;

/// <summary>
/// The compiler's entry: from the model of one problem class to its generated source. Whatever goes wrong stays with
/// that class.
/// </summary>
internal static class ProblemCompiler
{
    public static CompiledProblem Compile(ProblemModel model, CancellationToken cancellation)
    {
        var faults = new List<Fault>();
        try
        {
            // Lower: inline the C# of each form into checked scalar integrands.
            var lowered = ProblemLowering.Lower(model, faults, cancellation);
            if (lowered is not null)
            {
                // Derive: factor out the test functions, differentiate, and pull back to the reference cell.
                var derived = KernelDerivation.Derive(lowered);

                // Emit: tabulate, schedule and print the kernels, and the members that users call.
                return new CompiledProblem(
                    model.FileName,
                    ProblemEmitter.Emit(model, derived),
                    EquatableArray<Fault>.Empty
                );
            }
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            faults.Add(FaultOf(error));
        }

        // The members exist even so, which keeps the code that uses them from adding errors of its own.
        var placeholder = model.Class is null ? null : ProblemEmitter.EmitPlaceholder(model);
        return new CompiledProblem(model.FileName, placeholder, new(faults));
    }

    /// <summary>The diagnostic for an exception that escaped from reading or compiling a class.</summary>
    public static Fault FaultOf(Exception error)
    {
        if (error is GraphTooLargeException or InsufficientExecutionStackException)
        {
            return new Fault(
                Rule.TooLarge,
                ProblemModel.ClassSite,
                "The forms and their derivatives have too many operations to compile. "
                    + "Simplify them, or pass a complicated known function as a ScalarField."
            );
        }

        return new Fault(
            Rule.InternalError,
            ProblemModel.ClassSite,
            $"FormCompiler failed on this class with {error.GetType().Name}: {error.Message} "
                + "Please report this, with the class."
        );
    }
}

/// <summary>The generated file of a problem class, if it can have one, and the class's mistakes.</summary>
internal sealed record CompiledProblem(string FileName, string? Source, EquatableArray<Fault> Faults);
