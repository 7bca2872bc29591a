using System.Collections;
using System.Runtime.InteropServices;

namespace EmgCluster.Gateway;

/// <summary>
/// Starts this program again within the same process, for a setting that is read from the environment before any of our code runs.
/// The process keeps its id, its command line and its standard streams. Only Linux can do it.
/// </summary>
internal static partial class ProcessRestart
{
    /// <summary>
    /// Restarts with these environment variables set. It returns only if it cannot, and the process then goes on as it is.
    /// </summary>
    public static void TryWith(params (string Name, string Value)[] settings)
    {
        if (!OperatingSystem.IsLinux() || Environment.ProcessPath is not { } program)
        {
            return;
        }

        var environment = Environment.GetEnvironmentVariables();
        foreach (var (name, value) in settings)
        {
            environment[name] = value;
        }

        var variables = environment.Cast<DictionaryEntry>().Select(entry => $"{entry.Key}={entry.Value}");
        try
        {
            var arguments = File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1];
            RemoveDiagnosticSocket();
            _ = Execve(program, [.. arguments, null], [.. variables, null]);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // The system has no /proc, or no libc by that name. The caller does without the setting.
        }
    }

    /// <summary>The new runtime needs the same name for its own socket, through which tools such as dotnet-counters reach it.</summary>
    private static void RemoveDiagnosticSocket()
    {
        var folder = Path.GetTempPath();
        if (Directory.Exists(folder))
        {
            var pattern = FormattableString.Invariant($"dotnet-diagnostic-{Environment.ProcessId}-*-socket");
            Array.ForEach(Directory.GetFiles(folder, pattern), File.Delete);
        }
    }

    [LibraryImport("libc", EntryPoint = "execve", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execve(string program, string?[] arguments, string?[] variables);
}
