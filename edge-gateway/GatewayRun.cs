using System.Runtime.ExceptionServices;
using EmgCluster.Gateway.Sources;

namespace EmgCluster.Gateway;

/// <summary>One device of a run: its id, its source and the token that lets it publish.</summary>
internal sealed record DevicePlan(string Id, Source Source, string? Token = null)
{
    /// <summary>Makes the plan afresh, with its files read again, for a device that is tried again when it fails.</summary>
    public Func<DevicePlan>? Renew { get; init; }
}

/// <summary>Runs devices from start to finish.</summary>
internal static class GatewayRun
{
    private static readonly TimeSpan LastAcksTimeout = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Returns once every source has run out and all is acknowledged, or a few seconds after <paramref name="stop"/>.
    /// A device that fails does not stop the others. If it is not running again by the end, its cause is thrown then.
    /// </summary>
    public static async Task RunAsync(GatewayOptions options, IReadOnlyList<DevicePlan> plans, CancellationToken stop)
    {
        var metrics = new GatewayMetrics(options.Observer);
        await using var gateway = new EdgeGateway(options with { Observer = metrics });
        using var export = metrics.Export(gateway, plans.Count);
        var devices = plans.Select(plan => gateway.Open(plan.Id, plan.Token, plan.Source.Origin)).ToList();
        await Task.WhenAll(plans.Zip(devices, (plan, device) => KeepRunningAsync(gateway, device, plan, metrics, stop)));
    }

    private static async Task KeepRunningAsync(
        EdgeGateway gateway, GatewayDevice first, DevicePlan plan, GatewayMetrics metrics, CancellationToken stop)
    {
        var retries = new RetrySchedule(plan.Source.IsEndless);
        for (var device = first; ; device = null)
        {
            var began = Clock.Now;
            DevicePlan? renewed = null;
            TimeSpan wait;
            ExceptionDispatchInfo cause;
            try
            {
                if (device is null)
                {
                    renewed = plan.Renew!();
                    device = gateway.Open(renewed.Id, renewed.Token, renewed.Source.Origin);
                }

                await RunDeviceAsync(gateway, device, (renewed ?? plan).Source, stop);
                return;
            }
            catch (Exception failure) when (plan.Renew is not null && failure is not OperationCanceledException)
            {
                metrics.Failed();
                if (!GatewayException.IsForeseen(failure) || retries.Next(Clock.Now - began) is not { } next)
                {
                    metrics.Notice(plan.Id, $"Stopped, while any other devices go on. {failure.Message}");
                    throw;
                }

                wait = next;
                cause = ExceptionDispatchInfo.Capture(failure);
                metrics.Notice(
                    plan.Id, FormattableString.Invariant($"Stopped, and is tried again in {wait.TotalSeconds:0} s. {failure.Message}"));
            }
            finally
            {
                renewed?.Source.Dispose();
            }

            if (device is not null)
            {
                await gateway.CloseAsync(device);
            }

            await Task.Delay(wait, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested)
            {
                cause.Throw();
            }
        }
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
