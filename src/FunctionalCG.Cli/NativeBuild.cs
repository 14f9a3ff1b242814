using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace FunctionalCG.Cli;

/// <summary>
/// This same program compiled ahead of time, which spares the first solve its 0.1 to 0.3 s of compilation. Such code runs only on
/// the system and the instruction set that it was made for. So it is a library beside the portable program, which hands over if
/// one fits and loads, and otherwise does the work itself.
/// </summary>
internal static class NativeBuild
{
    private const string EntryPoint = "fcg_main";

    // No argument can hold it.
    private const char Separator = '\0';

    private delegate int Entry(nint arguments, int length);

    /// <summary>The instruction sets that this processor has, best first, as the compiler names them.</summary>
    private static string[] InstructionSets =>
        RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? ["armv8-a"]
        : !(Avx2.IsSupported && Fma.IsSupported && Bmi2.IsSupported) ? []
        : Vector512.IsHardwareAccelerated ? ["x86-64-v4", "x86-64-v3"]
        : ["x86-64-v3"];

    /// <summary>Runs the command in the best native build and returns its exit status, or null if none can run here.</summary>
    public static int? TryRun(string[] args)
    {
        foreach (string instructionSet in InstructionSets)
        {
            string path = Path.Combine(AppContext.BaseDirectory, instructionSet + ".native");
            if (!NativeLibrary.TryLoad(path, out nint library)) continue;

            string joined = string.Join(Separator, args);
            var entry = Marshal.GetDelegateForFunctionPointer<Entry>(NativeLibrary.GetExport(library, EntryPoint));
            return entry(Marshal.StringToHGlobalUni(joined), joined.Length);
        }

        return null;
    }

    /// <summary>Where a native build begins.</summary>
    [UnmanagedCallersOnly(EntryPoint = EntryPoint)]
    public static int Run(nint arguments, int length) =>
        Program.Run(new("fcg"), Marshal.PtrToStringUni(arguments, length).Split(Separator));
}
