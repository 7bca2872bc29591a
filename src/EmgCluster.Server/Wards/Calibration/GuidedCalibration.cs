using EmgCluster.Analysis;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Control;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Calibration;

/// <summary>Works out an attempt's results from the session's stored samples, and puts them in its plan once they are accepted.</summary>
internal sealed class GuidedCalibration(SessionStore sessions, TrackStore tracks, SampleLog log, IGrainFactory grains)
{
    public async Task<CalibrationAttempt> Describe(string id, CalibrationRun? run)
    {
        var session = await sessions.RequireAsync(id);
        var all = await tracks.OfSessionAsync(id);
        run = Pending(run);
        var channels = (await Measure(session, all, run)).ConvertAll(measured =>
        {
            var setup = session.Plan.SetupOf(measured.Track.Device, measured.Channel);
            var result = measured.Result;
            return new ChannelCalibration(
                setup.Device,
                setup.Channel,
                setup.Muscle,
                setup.Side,
                measured.Unit,
                result.Mvc?.Value,
                result.SpreadPercent,
                result.Efforts,
                result.ReasonsToRepeat);
        });
        return new CalibrationAttempt(run.State(all), run.StartedAt, CalibrationStep.All, channels);
    }

    public async Task<SessionStatus> Accept(string id, AcceptRequest request)
    {
        var care = grains.GetGrain<ISessionCare>(id);
        var run = Pending(await care.GetCalibration());
        var all = await tracks.OfSessionAsync(id);
        if (run.IsRecording(all))
        {
            throw new RefusalException(Refusal.Conflict, "The calibration is still recording. Finish it first.");
        }

        var measured = await Measure(await sessions.RequireAsync(id), all, run);
        var taken = measured.FindAll(channel =>
            channel.Result.Mvc is not null && (request.Force || channel.Result.ReasonsToRepeat.Count == 0));
        if (taken.Count == 0)
        {
            throw new RefusalException(
                Refusal.Conflict,
                $"No channel has a sound calibration. {measured.SelectMany(channel => channel.Result.ReasonsToRepeat).FirstOrDefault()}");
        }

        return await care.AcceptCalibration(
            new AcceptedCalibration(run.StartedAt, taken.ConvertAll(channel => channel.In(run)), request.RestartCount));
    }

    private static CalibrationRun Pending(CalibrationRun? run) =>
        run ?? throw new RefusalException(Refusal.NotFound, "The session has no calibration under way. Start one.");

    private async Task<List<Measured>> Measure(SessionRecord session, List<Track> all, CalibrationRun run)
    {
        var measured = new List<Measured>();
        var recording = run.IsRecording(all);
        foreach (var span in run.Until(track => all[track - 1].Length).Spans.Where(span => span.Channels.Count > 0))
        {
            var track = all[span.Track - 1];
            var chunks = recording ? [] : await log.ReadAsync(track.Id, span.From, span.To).ToListAsync();
            foreach (var channel in span.Channels)
            {
                var result = recording
                    ? new MvcCalibration { Efforts = [], ReasonsToRepeat = [] }
                    : Calibrator.FromMaximalEfforts(
                        Samples(chunks, track.Format.IndexOf(channel), span), track.Format.Rate, SettingsOf(session, track, channel));
                measured.Add(new Measured(track, channel, result));
            }
        }

        return measured;
    }

    private static AnalysisSettings SettingsOf(SessionRecord session, Track track, string channel) =>
        track.Format.SettingsFor(channel, PlanRules.SettingsOf(session.Plan, track)) with { Engine = AnalysisEngine.Current };

    private static float[] Samples(List<Chunk> chunks, int channel, CalibrationSpan span)
    {
        var samples = new float[span.To - span.From];
        Array.Fill(samples, float.NaN);
        foreach (var chunk in chunks)
        {
            var row = new float[chunk.Count];
            var from = Math.Max(chunk.Position, span.From);
            var to = Math.Min(chunk.End, span.To);
            ChunkCodec.Decode(chunk, channel, row);
            Array.Copy(row, from - chunk.Position, samples, from - span.From, to - from);
        }

        return samples;
    }

    private sealed record Measured(Track Track, string Channel, MvcCalibration Result)
    {
        public string? Unit => Track.Format.UnitOf(Channel);

        public MeasuredChannel In(CalibrationRun run) =>
            new(
                new ChannelId(Track.Device, Channel),
                new MuscleCalibration(
                    Result.Mvc!.Value,
                    Result.Grading,
                    Track.Device,
                    Unit,
                    Track.Format.Rate,
                    run.StartedAt,
                    Track.Session)
                {
                    SustainedMvc = Result.Mvc.Sustained,
                });
    }
}
