using System.Runtime.InteropServices;

namespace EmgCluster.Gateway.Sources.Lsl;

/// <summary>Finds and loads liblsl, which is not shipped with the gateway.</summary>
internal static class LiblslLoader
{
    private const string PathVariable = "EMG_LIBLSL";
    private const string PreloadVariable = "LD_PRELOAD";

    private static readonly Lazy<bool> Loaded = new(Load);

    /// <summary>Call it before anything is begun: it may start the program again in this process.</summary>
    /// <exception cref="GatewayException">The library cannot be loaded. The message says how to get it.</exception>
    public static void Require() => _ = Loaded.Value;

    private static bool Load()
    {
        var file = OperatingSystem.IsWindows() ? "lsl.dll" : OperatingSystem.IsMacOS() ? "liblsl.dylib" : "liblsl.so";

        // A bare name is looked for wherever the system keeps libraries.
        var path = Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } named
            ? named
            : UsualPlaces(file).FirstOrDefault(File.Exists) ?? file;
        try
        {
            var library = NativeLibrary.Load(path);
            NativeLibrary.GetExport(library, "lsl_local_clock");
            NativeLibrary.SetDllImportResolver(typeof(Liblsl).Assembly, (name, _, _) => name == Liblsl.Name ? library : 0);
            return true;
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            var cause = "was not found";
            if (File.Exists(path))
            {
                RestartWithItsOwnRuntime(path);
                cause = $"cannot be loaded ({failure.Message.Trim().Split('\n')[^1].TrimEnd('.')})";
            }

            throw GatewayException.BadInput(
                $"Lab Streaming Layer needs the library {path}, which {cause}. "
                + "Install it with 'conda install -c conda-forge liblsl', or from the releases of sccn/liblsl on GitHub. "
                + $"Then activate that environment, put the file beside this program, or set {PathVariable} to its path.",
                failure);
        }
    }

    private static IEnumerable<string> UsualPlaces(string file)
    {
        yield return Path.Combine(AppContext.BaseDirectory, file);
        if (Environment.GetEnvironmentVariable("CONDA_PREFIX") is { Length: > 0 } conda)
        {
            yield return Path.Combine(conda, OperatingSystem.IsWindows() ? @"Library\bin" : "lib", file);
        }
    }

    /// <summary>
    /// conda's liblsl needs the C++ runtime that lies beside it, which may be newer than the system's. .NET has loaded the system's before
    /// any of our code runs, and a process can have only one. So the program restarts itself, once, with the newer one preloaded.
    /// </summary>
    private static void RestartWithItsOwnRuntime(string library)
    {
        var runtime = Path.Combine(Path.GetDirectoryName(Path.GetFullPath(library))!, "libstdc++.so.6");
        var preloaded = Environment.GetEnvironmentVariable(PreloadVariable) ?? "";
        if (File.Exists(runtime) && !preloaded.Contains(runtime, StringComparison.Ordinal))
        {
            // If the restart fails, the caller gives the reason that the library did not load.
            ProcessRestart.TryWith((PreloadVariable, $"{preloaded} {runtime}".TrimStart()));
        }
    }
}
