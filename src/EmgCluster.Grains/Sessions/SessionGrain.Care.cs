using EmgCluster.Contracts;
using EmgCluster.Grains.Alerts;
using EmgCluster.Grains.Calibration;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Grains.Sessions;

internal sealed partial class SessionGrain : ISessionCare
{
    /// <summary>When each device last committed, or else was first waited for by this activation.</summary>
    private readonly Dictionary<string, DateTimeOffset> _deviceHeardAt = [];

    public async Task<SessionEvent> Annotate(string text)
    {
        var session = await Require();
        var note = session.Raise(session.Event(SessionEventTypes.Note) with { Message = text });
        await Save(session);
        return note;
    }

    public async Task<SessionStatus> Acknowledge(long alert) => (await Do(session => session.Acknowledge(alert))).Status();

    public async Task<CalibrationRun?> StartCalibration(ChannelName[]? channels) => (await Do(session => session.StartCalibration(channels, clock.StoredNow()))).Totals.Calibrations.Pending;

    public async Task<CalibrationRun?> GetCalibration() => (await Require()).Totals.Calibrations.Pending;

    public async Task<CalibrationRun?> EndCalibration() => (await Do(SessionCalibration.EndCalibration)).Totals.Calibrations.Pending;

    public async Task<SessionStatus> CloseCalibration() => (await Do(SessionCalibration.CloseCalibration)).Status();

    /// <param name="afterOutage">The cluster was away, so every device's wait starts again.</param>
    private Task<Session> AlertOnSilence(DateTimeOffset now, bool afterOutage) => Do(session =>
    {
        var awaited = session.Record.Phase == SessionPhase.Open ? session.Record.Plan.Devices : [];
        foreach (var device in _deviceHeardAt.Keys.Where(device => afterOutage || !awaited.Contains(device)))
        {
            _deviceHeardAt.Remove(device);
        }

        foreach (var device in awaited.Where(device => !_deviceHeardAt.TryAdd(device, now) && now - _deviceHeardAt[device] >= options.SilenceAlert))
        {
            session.AlertSilent(device);
        }
    });

    /// <summary>Stores the events that <paramref name="step"/> raises, if it raises any.</summary>
    private async Task<Session> Do(Action<Session> step)
    {
        var session = await Require();
        var before = session.Record.LastEvent;
        step(session);
        await (session.Record.LastEvent > before ? Save(session) : Task.CompletedTask);
        return session;
    }
}
