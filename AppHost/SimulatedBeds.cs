using System.Text.Json;
using static System.FormattableString;

namespace EmgCluster.AppHost;

/// <summary>One gateway process that runs several simulated beds.</summary>
internal static class SimulatedBeds
{
    /// <param name="silos">In the order in which the gateway tries them.</param>
    public static void Add(IDistributedApplicationBuilder builder, string name, IEnumerable<int> beds, IReadOnlyList<Silo> silos, WardSettings settings)
    {
        var path = Path.Combine(settings.DataFolder, name + ".json");
        var configuration = new
        {
            version = 1,
            broker = silos.Select(silo => silo.Broker),

            // A spool that lasts lets the next run end the streams that this one leaves open. They belong to one database.
            spool = settings.IsCluster ? "spool-postgres" : "spool-sqlite",
            devices = beds.Select(bed => new { device = Invariant($"bed-{bed}"), source = "simulate" }),
        };
        builder.AddProject<Projects.EmgCluster_Gateway>(name, launchProfileName: null)
            .WithArgs("run", path)
            .WithEnvironment("EMG_TOKEN", "")
            .WaitFor(silos[0].Resource)
            .WithoutHttpsCertificate()
            .WithFailureOnConsole()
            .OnBeforeResourceStarted((_, _, stop) =>
            {
                Directory.CreateDirectory(settings.DataFolder);
                return File.WriteAllTextAsync(path, JsonSerializer.Serialize(configuration), stop);
            });
    }
}
