using EmgCluster.Grains.Devices;
using EmgCluster.Protocol;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;

namespace EmgCluster.Server.Tests.Ingest;

public class OrderTests(SharedServer shared)
{
    [Fact]
    public async Task Dropping_repeating_delaying_and_reordering_frames_and_acks_changes_nothing()
    {
        var server = await shared.Get();
        await Task.WhenAll(Enumerable.Range(1, 12).Select(async seed =>
        {
            var signal = TestSignal.Exercise(seed: seed);
            using var device = await server.Connect();

            await SendOverABadLink(server, device, signal, new Random(seed));

            signal.AssertGives(await server.Api.FinalReport(device.Id));
            Assert.Equal(signal.Channels[1].Samples, await Stored(server, (string)Assert.Single(await server.Api.SessionsOf(device.Id))!["id"]!, channel: 1));
        }));
    }

    [Fact]
    public async Task Skipping_ahead_is_a_gap_like_lost_samples_in_a_file()
    {
        var (server, signal) = (await shared.Get(), TestSignal.Exercise());
        using var device = await server.Connect();
        await device.Send(signal.Frames(to: 3400));
        await device.Play(signal, from: 3800);

        Array.ForEach(signal.Channels, channel => channel.Samples.AsSpan(3400, 400).Fill(float.NaN));
        var report = await server.Api.FinalReport(device.Id);
        signal.AssertGives(report);
        Assert.Single(report["channels"]![0]!["artifacts"]!.AsArray());
    }

    [Fact]
    public async Task Sender_that_resends_is_sent_back_to_the_hole()
    {
        var signal = TestSignal.Exercise();
        using var device = await (await shared.Get()).Connect();

        await device.Send(signal.Frame(0, 100) with { Resends = true }, signal.Frame(200, 300) with { Resends = true });

        await Wait.Until(() => device.Acks.Any(ack => ack.Resend), "a resend is asked for");
        Assert.Equal(100, device.Acks.Max(ack => ack.Next));
    }

    [Fact]
    public async Task Ended_stream_sent_again_is_acknowledged_and_makes_no_second_session()
    {
        var (server, signal) = (await shared.Get(), TestSignal.Exercise());
        using var device = await server.Connect();
        await device.Play(signal);
        await server.Service<IGrainFactory>().GetGrain<IDeviceGrain>(device.Id).Suspend();
        device.Acks.Clear();

        await device.Play(signal);

        Assert.Single(await server.Api.SessionsOf(device.Id));
    }

    /// <summary>Sends from the last acknowledgement that got through, cut anew each time. Now and then the device's grains leave memory.</summary>
    private static async Task SendOverABadLink(TestServer server, TestDevice device, TestSignal signal, Random random)
    {
        var (delayed, lateAcks, known) = (new List<Frame>(), new List<Ack>(), new Ack(signal.Stream, 0));
        await Wait.Until(
            async () =>
            {
                var from = (int)Math.Min(known.Next, signal.Length - 1);
                foreach (var frame in signal.Frames(from, Math.Min(signal.Length, from + 5000), size: random.Next(150, 900)).Select(frame => frame with { Resends = true }))
                {
                    var fate = random.NextDouble();
                    delayed.AddRange(fate is > 0.1 and < 0.3 ? [frame] : []);
                    await device.Send(fate > 0.2 ? [frame] : []);
                    await device.Send(TakeSome(delayed, random));
                }

                await (random.Next(8) == 0 ? server.Service<IGrainFactory>().GetGrain<IDeviceGrain>(device.Id).Suspend() : Task.CompletedTask);
                while (device.Acks.TryDequeue(out var ack))
                {
                    lateAcks.AddRange(Enumerable.Repeat(ack, random.Next(3)));
                }

                known = TakeSome(lateAcks, random).LastOrDefault(known);
                return known.Ended;
            },
            "the stream's end is acknowledged");
    }

    private static List<T> TakeSome<T>(List<T> waiting, Random random)
    {
        var taken = waiting.Where(_ => random.Next(2) == 0).OrderBy(_ => random.Next()).ToList();
        taken.ForEach(item => waiting.Remove(item));
        return taken;
    }

    private static async Task<float[]> Stored(TestServer server, string session, int channel)
    {
        var track = Assert.Single(await server.Service<TrackStore>().OfSessionAsync(session));
        var samples = new float[track.Length];
        await foreach (var chunk in server.Service<SampleLog>().ReadAsync(track.Id, 0, track.Length))
        {
            ChunkCodec.Decode(chunk, channel, samples.AsSpan((int)chunk.Position, chunk.Count));
        }

        return samples;
    }
}
