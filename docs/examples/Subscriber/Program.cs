using System.Net;
using EmgCluster.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

// Arguments, both optional: a session's id, and the address at which a silo takes Orleans clients.
var silos = args.Skip(1).Select(IPEndPoint.Parse).ToArray();
using var host = new HostBuilder().UseOrleansClient(orleans => orleans.UseEmgCluster(silos)).Build();
await host.StartAsync();
var client = host.Services.GetRequiredService<IClusterClient>();
var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

var session = args.FirstOrDefault();
session ??= await client.GetGrain<IWardGrain>(EmgStreams.DefaultWard).GetOpenSessions() is [var newest, ..] ? newest.Id : null;
if (session is null)
{
    Console.Error.WriteLine("No session is open.");
    return;
}

try
{
    await foreach (var news in client.ReadSessionEvents(session, cancellationToken: stopping))
    {
        if (news.Type == SessionEventTypes.Contraction)
        {
            Console.WriteLine($"{news.Channel}: {news.StartSeconds:F2} to {news.EndSeconds:F2} s");
        }
    }
}
catch (OperationCanceledException)
{
    // Ctrl+C.
}

await host.StopAsync();
