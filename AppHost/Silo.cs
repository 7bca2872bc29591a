using static System.FormattableString;

namespace EmgCluster.AppHost;

/// <summary>One <c>emg serve</c>, and where gateways reach it.</summary>
internal sealed record Silo(IResourceBuilder<ProjectResource> Resource, string Broker)
{
    /// <param name="database">Null keeps the data in SQLite.</param>
    public static Silo Add(IDistributedApplicationBuilder builder, string name, WardSettings settings, LoopbackPorts ports, IResourceBuilder<IResourceWithConnectionString>? database)
    {
        var (http, mqtt, orleans) = (ports.Take(settings.HttpPort), ports.Take(settings.MqttPort), ports.Take(settings.SiloPort, count: 2));
        var (dashboard, broker) = (Invariant($"http://{LoopbackPorts.Host}:{http}"), Invariant($"mqtt://{LoopbackPorts.Host}:{mqtt}"));
        var silo = builder.AddProject<Projects.EmgCluster_Cli>(name, launchProfileName: null)
            .WithArgs("serve", "--data", settings.DataFolder, "--urls", dashboard, "--mqtt-port", Invariant($"{mqtt}"), "--silo-port", Invariant($"{orleans}"))

            // Set even when empty, so that a database named in the user's shell is never filled with simulated people.
            .WithEnvironment("EMG_POSTGRES", database?.Resource.ConnectionStringExpression ?? ReferenceExpression.Empty)
            .WithEndpoint("http", endpoint => Direct(endpoint, "http", http))
            .WithEndpoint("mqtt", endpoint => Direct(endpoint, "mqtt", mqtt))
            .WithUrlForEndpoint("http", url => url.DisplayText = "Ward dashboard")
            .WithHttpHealthCheck("/health")
            .WithoutHttpsCertificate()
            .WithFailureOnConsole()
            .OnResourceReady((_, _, _) => Console.Out.WriteLineAsync($"Ward dashboard: {dashboard}  ({name}; gateways connect to {broker})"));
        return new Silo(database is null ? silo : silo.WaitFor(database), broker);
    }

    // Aspire's proxy would keep a dead silo's port open, and its gateways would be slow to notice.
    private static void Direct(EndpointAnnotation endpoint, string scheme, int port) =>
        (endpoint.UriScheme, endpoint.TargetHost, endpoint.Port, endpoint.TargetPort, endpoint.IsProxied) = (scheme, LoopbackPorts.Host, port, port, false);
}
