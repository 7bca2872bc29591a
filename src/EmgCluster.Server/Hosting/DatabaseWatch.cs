using EmgCluster.Storage.Databases;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Hosting;

/// <summary>Logs when the database fails and when it is back, once each, however many calls fail between.</summary>
internal sealed class DatabaseWatch(Database database, ILogger<DatabaseWatch> logger) : Chore(TimeSpan.FromMilliseconds(500), logger)
{
    private readonly ILogger _logger = logger;
    private bool _wasDown;

    protected override Task Round(CancellationToken stop)
    {
        var fault = database.Fault;
        if (fault is not null && !_wasDown)
        {
            _logger.DatabaseDown(fault);
        }
        else if (fault is null && _wasDown)
        {
            _logger.DatabaseUp();
        }

        _wasDown = fault is not null;
        return Task.CompletedTask;
    }
}
