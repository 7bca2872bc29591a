using EmgCluster.Grains.Devices;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

/// <summary>Leads a session and its devices through closing. If it is cut short, the next sweep carries on.</summary>
internal sealed class SessionCloser(IGrainFactory grains)
{
    /// <summary>Returns once the session is closed and its report is final.</summary>
    public async Task Close(string session, TrackState reason)
    {
        using var activity = Telemetry.Activities.StartActivity("close session");
        var devices = await grains.GetGrain<ISessionControl>(session).BeginClose();
        await Task.WhenAll(devices.Select(device => grains.GetGrain<IDeviceGrain>(device).Leave(session, reason)));
    }
}
