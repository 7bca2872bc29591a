using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using EmgCluster.Protocol;
using EmgCluster.Recordings.Simulation;

namespace EmgCluster.EndToEnd.Tests.Faults;

[Collection(nameof(Faults))]
public class BridgeTests
{
    /// <summary>These frames are never sent again, so one that came out of order would leave a gap.</summary>
    [Fact]
    public async Task Bridged_silos_keep_each_devices_order_and_say_everything_once()
    {
        using var mosquitto = await MosquittoServer.StartAsync("allow_anonymous true", "max_queued_messages 100000");
        await using var cluster = await SiloCluster.Make(2, "--broker", mosquitto.Url);
        await cluster.Start();
        using var listener = await PlainClient.Connect(mosquitto.Port, "emg/v1/+/error", "emg/v1/+/events");
        var devices = Enumerable.Range(1, 12).Select(bed => $"bed-{bed}").ToArray();
        await Wait.Until(() => EachIsAnsweredOnce(listener, devices), "the silos have shared the devices out");

        var samples = EmgSimulator.Generate(new SimulationOptions { Repetitions = 3, HoldSeconds = 1, RestSeconds = 1 });
        foreach (var (index, part) in samples.Chunk(40).Index())
        {
            var frame = new Frame { Stream = "s1", First = 40 * index, Rate = 1000, Channels = ["biceps"], Samples = part, End = (40 * index) + part.Length == samples.Length };
            foreach (var device in devices)
            {
                await listener.Publish(Topics.JsonFrames(device), FrameCodec.Encode(frame, FrameFormat.Json));
            }
        }

        foreach (var device in devices)
        {
            var channel = (await cluster.Silos[0].Api.FinalReport(device))["channels"]![0]!;
            Assert.Equal((samples.Length, 3, 0), ((int)channel["sampleCount"]!, (int)channel["contractionCount"]!, channel["artifacts"]!.AsArray().Count));
            await Wait.Until(() => Contractions(device).Length >= 3, "its contractions are published");
        }

        Assert.All(devices, device => Assert.Equal(Contractions(device).Distinct().Order(), Contractions(device)));

        long[] Contractions(string device) => [.. listener.Heard(Topics.Events(device)).Where(news => (string?)news["type"] == "contraction").Select(news => (long)news["sequence"]!)];
    }

    [Fact]
    public async Task A_bridge_signs_in_over_TLS_and_waits_out_its_brokers_absence()
    {
        using var files = new TempFolder();
        WriteCertificate(files.File("broker.pem"), files.File("broker.key"));
        using var passwords = await new ChildProcess(Prerequisite.Program("mosquitto_passwd"), ["-c", "-b", files.File("passwords"), "emg", "p@ss:word"]).Finished();
        using var mosquitto = await MosquittoServer.StartAsync($"certfile {files.File("broker.pem")}", $"keyfile {files.File("broker.key")}", $"password_file {files.File("passwords")}");
        var (address, authority) = ($"127.0.0.1:{mosquitto.Port}", new[] { "--broker-ca", files.File("broker.pem") });

        Assert.Contains("cannot be trusted", await Refusal(["--broker", $"mqtts://emg:p%40ss:word@{address}"]));
        var refusal = await Refusal(["--broker", $"mqtts://emg:guessed@{address}", .. authority]);
        Assert.Contains("refused to let this silo in", refusal);
        Assert.DoesNotContain("guessed", refusal);

        using var silo = new ServerProcess(["--broker", $"mqtts://emg@{address}", .. authority]) { Environment = { ["EMG_BROKER_PASSWORD"] = "p@ss:word" } };
        await silo.Start();
        mosquitto.Kill();
        await Wait.Until(async () => !await silo.IsHealthy(), "the silo reports its broker's absence");
        await mosquitto.RestartAsync();
        await Wait.Until(silo.IsHealthy, "the silo is bridged again");

        using var gateway = await ChildProcess.Emg(
            "gateway", "simulate", "--device", "emg", "--token", "p@ss:word", "--broker", $"mqtts://{address}", "--ca", files.File("broker.pem"), "--seconds", "10", "--speed", "max").Finished();
        Assert.True(gateway.ExitCode == 0, gateway.Error);
        Assert.InRange((int)(await silo.Api.FinalReport("emg"))["channels"]![0]!["contractionCount"]!, 1, 5);

        async Task<string> Refusal(string[] flags)
        {
            using var run = await ChildProcess.Emg(["serve", "--data", files.File("data"), "--urls", "http://127.0.0.1:0", "--silo-port", "0", .. flags]).Finished();
            Assert.True(run.ExitCode == 2, run.Error);
            return run.Error;
        }
    }

    /// <summary>Sends each device a frame that is refused, and gives a second silo time to answer too.</summary>
    private static async Task<bool> EachIsAnsweredOnce(PlainClient client, string[] devices)
    {
        var stream = Guid.NewGuid().ToString();
        foreach (var device in devices)
        {
            await client.Publish(Topics.JsonFrames(device), Encoding.UTF8.GetBytes($$"""{"stream": "{{stream}}", "first": 0, "rate": 1, "channels": ["a"], "samples": [[0]]}"""));
        }

        await Wait.Until(() => devices.All(device => Answers(device).Any()), "each device is told of its bad frame");
        await Task.Delay(500);
        return devices.All(device => Answers(device).Count() == 1);

        IEnumerable<JsonNode> Answers(string device) => client.Heard(Topics.Error(device)).Where(error => (string?)error["stream"] == stream);
    }

    private static void WriteCertificate(string certificateFile, string keyFile)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=broker", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(certificateFile, certificate.ExportCertificatePem());
        File.WriteAllText(keyFile, key.ExportPkcs8PrivateKeyPem());
    }
}
