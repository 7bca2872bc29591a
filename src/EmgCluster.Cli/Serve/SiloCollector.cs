using System.Diagnostics;
using System.Runtime;
using EmgCluster.Gateway;
using static System.FormattableString;

namespace EmgCluster.Cli.Serve;

/// <summary>
/// Sets a silo's garbage collector for short pauses, since with thousands of channels each collection holds up every bed.
/// The runtime takes its budget only from the environment, and the other commands want none of this, so the process restarts itself.
/// </summary>
internal static class SiloCollector
{
    private const string BudgetVariable = "DOTNET_GCgen0size";

    /// <summary>The least that is allocated between two collections: a second of a large ward, so that little outlives two.</summary>
    private const long BudgetBytes = 128 << 20;

    /// <summary>A smaller heap has no room for the budget, and its limits allow too few channels to need it.</summary>
    private const long SmallestHeapBytes = 4 * BudgetBytes;

    /// <summary>Must come before all else that the process does. It returns only if the process stays as it is.</summary>
    public static void Apply()
    {
        if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes < SmallestHeapBytes)
        {
            return;
        }

        // Full collections then run beside the beds. One that stopped them took 175 ms at 512 beds.
        GCSettings.LatencyMode = GCLatencyMode.SustainedLowLatency;
        if (Environment.GetEnvironmentVariable(BudgetVariable) is not null || Debugger.IsAttached)
        {
            return;
        }

        (string Name, string Value)[] settings =
        [
            (BudgetVariable, Invariant($"{BudgetBytes:X}")),

            // The workstation collector lists at most 32,768 survivors. With more, it walks all the garbage too.
            ("DOTNET_gcServer", "1"),

            // One heap of a fixed size, whose thread may take any core.
            ("DOTNET_GCHeapCount", "1"),
            ("DOTNET_GCDynamicAdaptationMode", "0"),
            ("DOTNET_GCNoAffinitize", "1"),
        ];

        // If the restart fails, the silo works with the runtime's own settings.
        ProcessRestart.TryWith([.. settings.Where(setting => Environment.GetEnvironmentVariable(setting.Name) is null)]);
    }
}
