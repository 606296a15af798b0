using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FormCompiler.Distributed;

/// <summary>What PETSc's functions return, as in petscerror.h.</summary>
internal enum ErrorCode
{
    None = 0,
    Memory = 55,
    LuZeroPivot = 71,
    FloatingPoint = 72,
    ExternalLibrary = 76,
    CholeskyZeroPivot = 81,
    ConvergenceFailed = 82,
    IntegerOverflow = 84,
    NotConverged = 91,
}

/// <summary>Turns PETSc's errors into exceptions that carry its own words.</summary>
internal static unsafe class Errors
{
    private static string? s_message;

    /// <summary>Replaces PETSc's handler, which prints a trace and may end the process.</summary>
    public static void Intercept() => Native.PetscPushErrorHandler(&Record, 0).Check();

    public static void Check(this ErrorCode code)
    {
        if (code == ErrorCode.None)
        {
            return;
        }

        (var message, s_message) = ($"PETSc reports error {(int)code}{s_message}", null);
        throw code switch
        {
            ErrorCode.Memory or ErrorCode.IntegerOverflow => new InsufficientMemoryException(
                $"{message} Use more ranks, a coarser mesh or an iterative method."
            ),
            ErrorCode.LuZeroPivot
            or ErrorCode.CholeskyZeroPivot
            or ErrorCode.FloatingPoint
            or ErrorCode.ExternalLibrary
            or ErrorCode.ConvergenceFailed
            or ErrorCode.NotConverged => new SolveException($"{message} Try another preconditioner."),
            _ => new InvalidOperationException($"{message} Check the options given to Petsc.Solver."),
        };
    }

    // It is called where the error arises, and again by each function that passes it on.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static ErrorCode Record(
        nint communicator,
        int line,
        nint function,
        nint file,
        ErrorCode code,
        int isRepeat,
        nint message,
        nint context
    )
    {
        if (isRepeat == 0)
        {
            s_message =
                $" in {Marshal.PtrToStringUTF8(function)}: {Marshal.PtrToStringUTF8(message)?.TrimEnd('.', ' ', '\n')}.";
        }

        return code;
    }
}
