using System.Runtime.InteropServices;

namespace FormCompiler.Distributed;

/// <summary>
/// Finds the system's PETSc, with the MPI that it was linked to, and refuses one that the bindings do not fit.
/// </summary>
internal static unsafe partial class PetscLibrary
{
    /// <summary>The name under which the imports ask for the library.</summary>
    public const string Name = "petsc";

    private const string PathVariable = "FORMCOMPILER_PETSC_LIBRARY";

    /// <summary>The bindings follow the headers of PETSc 3.18.</summary>
    private const int OldestMinor = 18;

    /// <summary>The library's file name holds its minor version, so each one up to this is tried.</summary>
    private const int NewestMinorSought = 30;

    // These are the flags of dlopen, as in dlfcn.h.
    private const int RtldNow = 2;
    private const int RtldGlobal = 0x100;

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

        NativeLibrary.SetDllImportResolver(typeof(PetscLibrary).Assembly, (name, _, _) => name == Name ? s_handle : 0);
        if (Obstacle() is { } obstacle)
        {
            throw Unsuitable($"The library that was loaded as PETSc {obstacle}");
        }
    }

    /// <summary>The address of a variable of PETSc or of a library that it needs.</summary>
    public static nint Symbol(string name) => NativeLibrary.GetExport(s_handle, name);

    /// <summary>
    /// Sets an environment variable for native code, which does not see those set through .NET. A value that the user
    /// has given is kept.
    /// </summary>
    public static void SetDefault(string variable, string value) => _ = setenv(variable, value, overwrite: 0);

    private static nint Search()
    {
        for (var minor = OldestMinor; minor <= NewestMinorSought; minor++)
        {
            foreach (var stem in (string[])["libpetsc_real", "libpetsc"])
            {
                var handle = Open($"{stem}.so.3.{minor}");
                if (handle != 0)
                {
                    return handle;
                }
            }
        }

        return 0;
    }

    // Open MPI's plug-ins look for its symbols in the global scope, where NativeLibrary.Load would not put them.
    private static nint Open(string path)
    {
        // Binding dlerror on its first call would itself clear the error.
        _ = dlerror();
        return dlopen(path, RtldNow | RtldGlobal);
    }

    /// <summary>Why the loaded library will not do, or null if it will.</summary>
    private static string? Obstacle()
    {
        if (!Exports(nameof(Native.PetscGetVersionNumber)))
        {
            return "is something else";
        }

        // The width of PETSc's integers is not known yet, and these have room for either.
        long major = 0;
        long minor = 0;
        Native.PetscGetVersionNumber(&major, &minor, null, null).Check();
        if (major != 3 || minor < OldestMinor)
        {
            return $"has version {major}.{minor}";
        }

        Native.PetscDataTypeGetSize(Native.IntegerType, out var indexBytes).Check();
        Native.PetscDataTypeFromString("scalar", out var scalarType, out var isKnown).Check();
        if (indexBytes != sizeof(int))
        {
            return $"has {8 * indexBytes}-bit indices";
        }

        if (isKnown == 0 || scalarType != Native.DoubleType)
        {
            return "has scalars that are complex or not of double precision";
        }

        return Exports("ompi_mpi_comm_world") ? null : "was not built with Open MPI";
    }

    private static bool Exports(string symbol) => NativeLibrary.TryGetExport(s_handle, symbol, out _);

    private static PlatformNotSupportedException Unsuitable(string cause) =>
        new(
            $"{cause}. PETSc 3.{OldestMinor} or later is needed, with real doubles, 32-bit indices and Open MPI. "
                + "On Debian 12: apt-get install libpetsc-real3.18 openmpi-bin. "
                + $"For a build of your own, set {PathVariable} to the path of its libpetsc.so."
        );

    [LibraryImport("libdl.so.2", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint dlopen(string path, int flags);

    [LibraryImport("libdl.so.2")]
    private static partial nint dlerror();

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);
}
