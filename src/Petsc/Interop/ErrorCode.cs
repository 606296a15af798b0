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
