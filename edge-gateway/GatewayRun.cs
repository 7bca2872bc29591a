using EmgCluster.Gateway.Sources;

namespace EmgCluster.Gateway;

/// <summary>One device of a run: its id, its source and the token that lets it publish.</summary>
internal sealed record DevicePlan(string Id, Source Source, string? Token = null);

/// <summary>Runs devices from start to finish.</summary>
internal static class GatewayRun
{
    private static readonly TimeSpan LastAcksTimeout = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Returns once every source has run out and all is acknowledged, or a few seconds after <paramref name="stop"/>.
    /// A device that fails does not stop the others: its cause is thrown at the end.
    /// </summary>
    public static async Task RunAsync(GatewayOptions options, IReadOnlyList<DevicePlan> plans, CancellationToken stop)
    {
        await using var gateway = new EdgeGateway(options);
        var devices = plans.Select(plan => gateway.Open(plan.Id, plan.Token, plan.Source.Origin)).ToList();
        await Task.WhenAll(plans.Zip(devices, async (plan, device) =>
        {
            try
            {
                await RunDeviceAsync(gateway, device, plan.Source, stop);
            }
            catch (Exception failure) when (plans.Count > 1 && failure is not OperationCanceledException)
            {
                device.Notice($"Stopped, while the other devices go on. {failure.Message}");
                throw;
            }
        }));
    }

    private static async Task RunDeviceAsync(EdgeGateway gateway, GatewayDevice device, Source source, CancellationToken stop)
    {
        using var stopSource = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var running = Task.Run(() => source.RunAsync(gateway, device, stopSource.Token), CancellationToken.None);
        if (await Task.WhenAny(running, device.Failure) != running)
        {
            await stopSource.CancelAsync();
            await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw await device.Failure;
        }

        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (running.IsCanceled)
        {
            device.Notice("Run the same command again to carry on.");
            await running;
        }

        // Whatever a failed source wrote first is still worth sending.
        var cutShort = stop.IsCancellationRequested;
        var drained = await DrainAsync(gateway, device, running.IsFaulted ? new CancellationToken(canceled: true) : stop);
        await running;
        if (source.Origin != default && (cutShort || !drained))
        {
            throw new OperationCanceledException();
        }
    }

    private static async Task<bool> DrainAsync(EdgeGateway gateway, GatewayDevice device, CancellationToken stop)
    {
        using var deadline = new CancellationTokenSource();
        await using var stopping = stop.Register(() => deadline.CancelAfter(LastAcksTimeout));
        try
        {
            await device.DrainAsync(deadline.Token);
            device.Notice("The cluster has acknowledged everything.");
            return true;
        }
        catch (OperationCanceledException)
        {
            device.Notice(gateway.SpoolLasts
                ? "Some samples are not acknowledged. They stay in the spool, and go when the gateway next runs."
                : "Some samples are not acknowledged. Give --spool to keep such samples for the next run.");
            return false;
        }
    }
}
