using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Hosting;

/// <summary>Takes the place of Orleans' own handler, which ends the process when the cluster declares its silo dead.</summary>
internal sealed class Eviction(ILogger<Eviction> logger) : IFatalErrorHandler
{
    private readonly TaskCompletionSource _happened = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Happened => _happened.Task;

    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        if (_happened.TrySetResult())
        {
            logger.SiloFailed(context, exception);
        }
    }
}
