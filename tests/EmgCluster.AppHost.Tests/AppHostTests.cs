namespace EmgCluster.AppHost.Tests;

public sealed class AppHostTests : IDisposable
{
    private static readonly string[] Beds = [.. Enumerable.Range(1, 8).Select(bed => $"bed-{bed}")];

    private readonly TempFolder _data = new();

    [Fact]
    public async Task Eight_beds_stream_to_the_printed_address_and_telemetry_reaches_aspire()
    {
        await using var host = new RunningAppHost("--data", _data.Path);

        var ward = Assert.Single(await host.WardAddressesAsync(silos: 1));

        await AssertEveryBedStreamsAsync(ward);
        await Wait.Until(async () => await host.ResourcesWithTelemetryAsync() is ["silo-1"], "Aspire has the silo's logs, traces and metrics");
    }

    [Fact]
    public async Task Connection_string_gives_two_silos_that_each_see_the_whole_ward()
    {
        await using var postgres = await PostgresServer.StartAsync();
        await using var host = new RunningAppHost("--data", _data.Path, "--ConnectionStrings:postgres", await postgres.NewDatabaseAsync());

        foreach (var ward in await host.WardAddressesAsync(silos: 2))
        {
            await AssertEveryBedStreamsAsync(ward);
        }
    }

    public void Dispose() => _data.Dispose();

    private static async Task AssertEveryBedStreamsAsync(string ward)
    {
        using var api = new ApiClient(new Uri(ward));
        foreach (var bed in Beds)
        {
            await api.SessionOf(bed, "open");
        }

        Assert.Equal(Beds.Length, (await api.Get("/api/sessions"))["items"]!.AsArray().Count);
    }
}
