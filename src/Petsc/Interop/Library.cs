using System.Runtime.InteropServices;

namespace FormCompiler.Distributed;

/// <summary>Finds the system's PETSc, with the MPI that it was linked to, and refuses one that the bindings do not fit.</summary>
internal static unsafe partial class Library
{
    /// <summary>What the imports call it.</summary>
    public const string Name = "petsc";

    private const string PathVariable = "FORMCOMPILER_PETSC_LIBRARY";
    private const int OldestMinor = 18,
        NewestMinorSought = 30;
    private const int RtldNow = 2,
        RtldGlobal = 0x100;

    private static nint s_handle;

    public static void Load()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw Unsuitable("FormCompiler.Petsc runs on Linux only");
        }

        var path = Environment.GetEnvironmentVariable(PathVariable);
        s_handle = string.IsNullOrEmpty(path) ? Search() : Open(path);
        if (s_handle == 0)
        {
            throw Unsuitable(
                string.IsNullOrEmpty(path)
                    ? "PETSc was not found"
                    : $"{PathVariable} names a library that cannot be loaded: {Marshal.PtrToStringUTF8(dlerror())}"
            );
        }

        NativeLibrary.SetDllImportResolver(typeof(Library).Assembly, (name, _, _) => name == Name ? s_handle : 0);
        if (Obstacle() is { } obstacle)
        {
            throw Unsuitable($"The library that was loaded as PETSc {obstacle}");
        }
    }

    /// <summary>The address of a variable of PETSc or of a library that it needs.</summary>
    public static nint Symbol(string name) => NativeLibrary.GetExport(s_handle, name);

    /// <summary>Sets a variable for native code, which does not see those set through .NET, unless the user has.</summary>
    public static void SetDefault(string variable, string value) => _ = setenv(variable, value, overwrite: 0);

    private static nint Search() =>
        Enumerable
            .Range(OldestMinor, NewestMinorSought - OldestMinor + 1)
            .SelectMany(minor => (string[])[$"libpetsc_real.so.3.{minor}", $"libpetsc.so.3.{minor}"])
            .Select(Open)
            .FirstOrDefault(handle => handle != 0);

    // Open MPI's plug-ins look for its symbols in the global scope, where NativeLibrary.Load would not put them.
    private static nint Open(string path)
    {
        // Binding dlerror on its first call would itself clear the error.
        _ = dlerror();
        return dlopen(path, RtldNow | RtldGlobal);
    }

    private static string? Obstacle()
    {
        if (!NativeLibrary.TryGetExport(s_handle, nameof(Native.PetscGetVersionNumber), out _))
        {
            return "is something else";
        }

        // There is room for integers of either width.
        long major = 0,
            minor = 0;
        Native.PetscGetVersionNumber(&major, &minor, null, null).Check();
        if (major != 3 || minor < OldestMinor)
        {
            return $"has version {major}.{minor}";
        }

        Native.PetscDataTypeGetSize(Native.IntegerType, out var indexBytes).Check();
        Native.PetscDataTypeFromString("scalar", out var scalarType, out var isKnown).Check();
        return indexBytes != sizeof(int) ? $"has {8 * indexBytes}-bit indices"
            : isKnown == 0 || scalarType != Native.DoubleType
                ? "has scalars that are complex or not of double precision"
            : !NativeLibrary.TryGetExport(s_handle, "ompi_mpi_comm_world", out _) ? "was not built with Open MPI"
            : null;
    }

    private static PlatformNotSupportedException Unsuitable(string cause) =>
        new(
            $"{cause}. PETSc 3.{OldestMinor} or later is needed, with real doubles, 32-bit indices and Open MPI. On Debian 12: apt-get install libpetsc-real3.18 openmpi-bin. "
                + $"For a build of your own, set {PathVariable} to the path of its libpetsc.so."
        );

    [LibraryImport("libdl.so.2", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint dlopen(string path, int flags);

    [LibraryImport("libdl.so.2")]
    private static partial nint dlerror();

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);
}
