namespace FormCompiler.Distributed;

/// <summary>Starts PETSc and MPI so that they get along with .NET, and ends them with the process.</summary>
internal static class Session
{
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(3);

    public static Lockstep Start()
    {
        var lockstep = NativeThread.Run(Initialise);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Finalise(lockstep);
        if (lockstep.Mpi.Rank > 0)
        {
            Console.SetOut(TextWriter.Null);

            // The death of any rank makes mpirun end the others, so an exception that all of them meet is printed by rank 0 alone.
            AppDomain.CurrentDomain.UnhandledException += (_, _) =>
            {
                Thread.Sleep(HeadStart);
                Console.Error.WriteLine($"Rank {lockstep.Mpi.Rank} of {lockstep.Mpi.Count} failed.");
            };
        }

        return lockstep;
    }

    private static Lockstep Initialise()
    {
        if (OperatingSystem.IsLinux())
        {
            SetEnvironment();
        }

        Library.Load();

        // .NET turns SIGSEGV and SIGFPE into exceptions, so it keeps its handlers. PETSc leaves floating-point traps off unless asked.
        Native.PetscOptionsSetValue(0, "-no_signal_handler", null).Check();
        Native.PetscInitializeNoArguments().Check();
        Errors.Intercept();
        return new Lockstep();
    }

    private static void SetEnvironment()
    {
        Library.SetDefault("OMPI_MCA_opal_signal", "");

        // A lone process needs no daemon.
        Library.SetDefault("OMPI_MCA_ess_singleton_isolated", "1");

        // The cores are for the ranks, and only one thread may call MPI.
        Library.SetDefault("OMP_NUM_THREADS", "1");
        Library.SetDefault("SCOTCH_PTHREAD_NUMBER", "1");
    }

    // If another thread is still solving, the process just ends, and mpirun takes that for the failure that it is.
    private static void Finalise(Lockstep lockstep)
    {
        if (!NativeThread.IsBusy)
        {
            lockstep.Run(Step.Exit, () => Native.PetscFinalize().Check());
        }
    }
}
