using System.Diagnostics;
using EmgCluster.Gateway;
using static System.FormattableString;

namespace EmgCluster.Cli.Serve;

/// <summary>
/// Gives a silo 128 MiB between garbage collections, since with thousands of channels each collection holds up every bed.
/// The runtime takes this setting only from its environment, and not from runtimeconfig.json, so the process restarts itself.
/// </summary>
internal static class GcBudget
{
    private const string Variable = "DOTNET_GCgen0size";
    private const long BudgetBytes = 128 << 20;

    /// <summary>A smaller heap has no room for the budget, and its limits allow too few channels to need it.</summary>
    private const long SmallestHeapBytes = 4 * BudgetBytes;

    /// <summary>Must come before all else that the process does. It returns only if the process stays as it is.</summary>
    public static void Apply()
    {
        var hasOwnBudget = Environment.GetEnvironmentVariable(Variable) is not null;
        if (!hasOwnBudget && !Debugger.IsAttached && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= SmallestHeapBytes)
        {
            // If the restart fails, the silo works with the runtime's own budget.
            ProcessRestart.TryWithVariable(Variable, Invariant($"{BudgetBytes:X}"));
        }
    }
}
