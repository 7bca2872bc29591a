using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.AppHost;

/// <summary>Aspire shows why a process failed only in its dashboard, and the console would just fall silent.</summary>
internal static class FailureReport
{
    private const int Lines = 5;

    public static IResourceBuilder<ProjectResource> WithFailureOnConsole(this IResourceBuilder<ProjectResource> project) =>
        project.OnResourceStopped(async (resource, stopped, stop) =>
        {
            if (stopped.ResourceEvent.Snapshot.ExitCode is not (null or 0) and var code)
            {
                // Output, errors and Aspire's own lines come one kind after another, each line led by its time.
                var log = stopped.Services.GetRequiredService<ResourceLoggerService>().GetAllAsync(resource);
                var last = await log.SelectMany(batch => batch).Select(line => "  " + line.Content)
                    .Where(line => !line.Contains(" [sys] ", StringComparison.Ordinal)).Order(StringComparer.Ordinal).TakeLast(Lines).ToListAsync(stop);
                await Console.Error.WriteLineAsync(string.Join(Environment.NewLine, [$"{resource.Name} stopped with exit code {code}:", .. last]));
            }
        });
}
