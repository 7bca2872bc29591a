using EmgCluster.AppHost;

var builder = DistributedApplication.CreateBuilder(args);
var settings = WardSettings.Read(builder.Configuration, builder.AppHostDirectory);

// One silo keeps its data in SQLite. Silos that are given the same PostgreSQL form a cluster.
IResourceBuilder<IResourceWithConnectionString>? database = settings switch
{
    { HasPostgres: true } => builder.AddConnectionString(WardSettings.Postgres),
    { IsCluster: true } => builder.AddPostgres("postgres-server").WithDataVolume().AddDatabase(WardSettings.Postgres, "emg"),
    _ => null,
};

var ports = new LoopbackPorts();
var silos = Enumerable.Range(1, settings.IsCluster ? 2 : 1).Select(number => Silo.Add(builder, $"silo-{number}", settings, ports, database)).ToList();

// Each silo gets a gateway with its share of the beds, which falls back on the other silo.
foreach (var (index, silo) in silos.Index())
{
    var beds = Enumerable.Range(1, WardSettings.Beds).Where(bed => (bed - 1) % silos.Count == index);
    SimulatedBeds.Add(builder, $"gateway-{index + 1}", beds, [silo, .. silos.Except([silo])], settings);
}

builder.Build().Run();
