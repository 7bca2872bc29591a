using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EmgCluster.Analysis;
using EmgCluster.Sessions.Timeline;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Chaos;

/// <summary>Holds what the cluster has stored to what the gateways sent and the therapists did.</summary>
internal sealed class RecordCheck(Database database, ClusterApi api, Action<string> wrong)
{
    /// <summary>How well the cluster can know when a sample was taken, on a machine busy with faults. Half a second of samples.</summary>
    private const long Doubt = ChaosBed.Rate / 2;

    /// <summary>Over all channels.</summary>
    public long Samples { get; private set; }

    public int Reports { get; private set; }

    public int Contractions { get; private set; }

    public async Task Check(Therapist therapist, CancellationToken stop)
    {
        var bed = therapist.Bed;
        var query = new Statement(
            """
            SELECT t.id, t.session, s.person, t.first, c.length
            FROM tracks t JOIN track_cursors c ON c.track = t.id JOIN sessions s ON s.id = t.session
            WHERE t.device = $1 ORDER BY t.first, t.part
            """,
            bed.Id);
        var tracks = await database.QueryAsync(
            query, row => new Stretch(row.GetInt64(0), row.GetString(1), row.TextOrNull(2), row.GetInt64(3), row.GetInt64(4)));
        await CheckSamples(bed, tracks);
        CheckPeople(bed, tracks, therapist.Visits);
        foreach (var session in tracks.Where(track => track.Length > 0).GroupBy(track => track.Session))
        {
            await CheckReport(bed, [.. session], therapist.Visits.Find(visit => visit.Session == session.Key)?.Report, stop);
        }
    }

    private static float[] Sent(ChaosBed bed, int channel, long first, long count) =>
        [.. Enumerable.Range(0, (int)count).Select(i => bed.Sample(channel, first + i))];

    private static string Measures(double start, double end, double rms) => Invariant($"{start:0.000} to {end:0.000} s with RMS {rms}");

    private static string Measures(JsonNode? found) =>
        Measures((double)found!["startSeconds"]!, (double)found["endSeconds"]!, (double)found["rmsAmplitude"]!);

    /// <summary>The tracks, one after another, hold every sample once and bit for bit.</summary>
    private async Task CheckSamples(ChaosBed bed, List<Stretch> tracks)
    {
        var next = 0L;
        foreach (var track in tracks)
        {
            await foreach (var chunk in new SampleLog(database).ReadAsync(track.Id, 0, long.MaxValue))
            {
                var first = track.First + chunk.Position;
                Expect(first == next, Invariant($"{bed.Id}: sample {first} is stored where {next} should be."));
                var stored = new float[chunk.Count];
                for (var channel = 0; channel < ChaosBed.Channels.Length; channel++)
                {
                    ChunkCodec.Decode(chunk, channel, stored);
                    var same = MemoryMarshal.AsBytes(stored.AsSpan()).SequenceEqual(
                        MemoryMarshal.AsBytes(Sent(bed, channel, first, chunk.Count).AsSpan()));
                    Expect(same, Invariant($"{bed.Id}: the samples from {first} differ from those sent."));
                    Samples += chunk.Count;
                }

                next = first + chunk.Count;
            }
        }

        Expect(next == bed.Sent, Invariant($"{bed.Id}: {bed.Sent} samples were sent, and the stored ones end at {next}."));
    }

    /// <summary>
    /// A person has every sample from their session's sure start to its sure end, and none from before or after it could have been open.
    /// </summary>
    private void CheckPeople(ChaosBed bed, List<Stretch> tracks, List<Visit> visits)
    {
        foreach (var visit in visits)
        {
            foreach (var track in tracks.Where(track => track.Length > 0))
            {
                var isTheirs = string.Equals(track.Person, visit.Person, StringComparison.OrdinalIgnoreCase);
                var misplaced = isTheirs
                    ? track.Length - track.Within(bed.IndexAt(visit.StartAsked) - Doubt, bed.IndexAt(visit.Ended) + Doubt)
                    : track.Within(bed.IndexAt(visit.Started) + Doubt, bed.IndexAt(visit.EndAsked) - Doubt);
                var what = isTheirs
                    ? $"from outside the visit went to {visit.Person}"
                    : $"of {visit.Person} went to {track.Person ?? "nobody"}";
                Expect(
                    misplaced == 0,
                    Invariant($"{bed.Id}: {misplaced} samples {what}, in session {track.Session}. {Times(bed, track, visit)}"));
            }
        }
    }

    /// <summary>
    /// A report has the contractions that the offline analysis finds in its samples, and has not changed since its session ended.
    /// </summary>
    private async Task CheckReport(ChaosBed bed, List<Stretch> tracks, JsonNode? atEnd, CancellationToken stop)
    {
        var path = $"/api/sessions/{tracks[0].Session}";
        var status = await api.Require(HttpMethod.Post, $"{path}/end", null, stop);
        var report = await api.Get($"{path}/report", stop);
        Expect(atEnd is null || JsonNode.DeepEquals(atEnd, report), $"{path}: the report changed after the session had ended.");

        var stored = await new TrackStore(database).OfSessionAsync(tracks[0].Session);
        var expected = tracks
            .SelectMany(track => Offline(bed, track, stored.Single(each => each.Id == track.Id).Settings))
            .Order()
            .ToList();
        var listed = report["channels"]!.AsArray().SelectMany(channel => channel!["contractions"]!.AsArray()).ToList();
        var reported = listed.Select(Measures).Order().ToList();
        var missing = string.Join("; ", expected.Except(reported));
        var extra = string.Join("; ", reported.Except(expected));
        var spans = string.Join(", ", tracks.Select(track => Invariant($"{track.First} to {track.First + track.Length}")));
        Expect(
            expected.SequenceEqual(reported),
            $"{path}: the report of {bed.Id}'s samples {spans} lacks the contractions [{missing}], and has [{extra}] or some twice.");

        // The status also counts what the report sets apart, such as a calibration's efforts, and may take others for minor.
        var isPlain = listed.All(found => (bool?)found!["calibration"] != true && found["setAside"] is null);
        var counted = Counted(status);
        Expect(
            isPlain ? counted == Counted(report) : counted <= reported.Count,
            Invariant($"{path}: the status counts {counted} contractions, and the report {Counted(report)} of {reported.Count}."));
        Reports++;
        Contractions += reported.Count;
    }

    private static string Times(ChaosBed bed, Stretch track, Visit visit) =>
        Invariant($"It has samples {track.First} to {track.First + track.Length}. ")
        + Invariant($"The start was asked for at sample {bed.IndexAt(visit.StartAsked)} ")
        + Invariant(
            $"and answered at {bed.IndexAt(visit.Started)}, and the end at {bed.IndexAt(visit.EndAsked)} and {bed.IndexAt(visit.Ended)}.");

    private static int Counted(JsonNode totals) => totals["channels"]!.AsArray().Sum(channel => (int?)channel!["contractionCount"] ?? 0);

    /// <summary>
    /// What one unbroken analysis finds in the samples that were sent, with each calibration taking effect where the track says.
    /// </summary>
    private static IEnumerable<string> Offline(ChaosBed bed, Stretch track, IReadOnlyList<SettingsChange> changes)
    {
        var findings = new FindingCollector();
        foreach (var (channel, name) in ChaosBed.Channels.Index())
        {
            var samples = Sent(bed, channel, track.First, track.Length);
            var pipeline = new ChannelPipeline(ChaosBed.Rate, changes[0].Settings.ForChannel(name));
            foreach (var change in changes.Skip(1).Where(change => change.Position < track.Length))
            {
                pipeline.Process(samples.AsSpan((int)pipeline.Position..(int)change.Position), findings);
                pipeline.Reconfigure(change.Settings.ForChannel(name));
            }

            pipeline.Process(samples.AsSpan((int)pipeline.Position), findings);
            pipeline.Complete(findings);
        }

        return findings.Findings.OfType<Contraction>()
            .Select(found => Measures((double)found.Start / ChaosBed.Rate, (double)found.End / ChaosBed.Rate, found.RmsAmplitude));
    }

    private void Expect(bool holds, string otherwise)
    {
        if (!holds)
        {
            wrong(otherwise);
        }
    }

    /// <summary>A track: the part of a bed's stream that is in one session.</summary>
    private sealed record Stretch(long Id, string Session, string? Person, long First, long Length)
    {
        /// <summary>How many of its samples lie between two indices of the stream.</summary>
        public long Within(long from, long to) => Math.Max(0, Math.Min(to, First + Length) - Math.Max(from, First));
    }
}
