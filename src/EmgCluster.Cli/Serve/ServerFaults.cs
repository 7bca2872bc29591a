using EmgCluster.Cli.Shell;
using EmgCluster.Server;
using EmgCluster.Storage;

namespace EmgCluster.Cli.Serve;

internal static class ServerFaults
{
    /// <summary>Runs a command that uses the server or its store. A port, folder or database that cannot be used is bad usage.</summary>
    public static async Task<int> Explained(Func<Task> run)
    {
        try
        {
            await run();
            return ExitCode.Success;
        }
        catch (Exception failure) when (failure is ServerException or StorageException)
        {
            throw new UsageException(failure.Message);
        }
    }
}
