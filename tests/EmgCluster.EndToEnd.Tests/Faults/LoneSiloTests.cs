using System.Buffers.Binary;
using System.Diagnostics.Metrics;
using EmgCluster.Grains;
using EmgCluster.Server;
using EmgCluster.Storage.Databases;
using Microsoft.Extensions.DependencyInjection;

namespace EmgCluster.EndToEnd.Tests.Faults;

[Collection(nameof(Faults))]
public class LoneSiloTests
{
    [Fact]
    public async Task A_silo_on_SQLite_loses_nothing_to_kill_9_or_a_full_disk_and_checkpoints_when_stopped()
    {
        var prlimit = Prerequisite.Program("prlimit");
        using var silo = await new ServerProcess().Start();
        await using var ward = await RecordedWard.Make(4, Store.Open(silo.Data, null));
        using var gateway = ward.Gateway(.., silo.Broker);
        await ward.Flows("at first");

        await silo.Start();
        await ward.Flows("after kill -9");

        await LimitFiles("0");
        await Wait.Until(() => silo.Process.Error.Contains("cannot be written", StringComparison.Ordinal), "the silo says what is wrong");
        await Task.Delay(TimeSpan.FromSeconds(3));
        Assert.False(await silo.IsHealthy());
        await LimitFiles("unlimited");
        await ward.Flows("once there is room again");
        await Wait.Until(silo.IsHealthy, "the silo is healthy again");

        Assert.Equal(0, (await silo.Stop()).ExitCode);
        Assert.Equal((await ward.StoredLengths())!.Values.SelectMany(length => new[] { length, length }).Order(), (await CheckpointPositions(ward.Database)).Order());

        await silo.Start();
        await gateway.Finish();
        await ward.AssertNothingLostOrDoubled(silo.Api);

        async Task LimitFiles(string bytes)
        {
            using var limit = await new ChildProcess(prlimit, [$"--pid={silo.Process.Id}", $"--fsize={bytes}:"]).Finished();
            Assert.True(limit.ExitCode == 0, limit.Error);
        }
    }

    [Fact]
    public async Task A_session_whose_gateway_vanished_closes_after_a_restart_and_its_late_samples_are_kept_and_counted()
    {
        using var first = await new ServerProcess().Start();
        await using var ward = await RecordedWard.Make(1, Store.Open(first.Data, null));
        using var gateway = ward.Gateway(.., first.Broker);
        await ward.Flows("at first");
        gateway.Kill();
        first.Process.Kill();

        var options = new ServerOptions { Data = first.Data, Urls = ["http://127.0.0.1:0"], MqttPort = first.MqttPort, SiloPort = first.SiloPort, Quiet = true };
        await using var second = await EmgServer.StartAsync(options with { Grains = new GrainOptions { Silence = TimeSpan.FromSeconds(2) } });
        using var api = new ApiClient(second.Url);
        var silent = await api.SessionOf("bed-1", "closed");
        var report = await api.Get($"/api/sessions/{silent}/report");

        var late = 0L;
        using var meter = new MeterListener();
        meter.SetMeasurementEventCallback<long>((_, samples, _, _) => Interlocked.Add(ref late, samples));
        meter.EnableMeasurementEvents(second.Services.GetRequiredService<Telemetry>().LateSamples);
        await gateway.Finish();

        var sessions = (await api.SessionsOf("bed-1")).Reverse().ToArray();
        Assert.Equal(silent, (string?)sessions[1]!["continues"]);
        await ward.AssertStored("bed-1", sessions.Select(session => (string)session!["id"]!));
        Assert.Equal(2 * (RecordedWard.Length - (long)report["channels"]![0]!["sampleCount"]!), late);
        Assert.Equal(report.ToJsonString(), (await api.Get($"/api/sessions/{silent}/report")).ToJsonString());
    }

    [Fact]
    public async Task A_backup_of_a_running_silo_restores_its_reports_which_outlast_their_samples()
    {
        using var folder = new TempFolder();
        using var silo = await new ServerProcess().Start();
        await using var ward = await RecordedWard.Make(2, Store.Open(silo.Data, null));
        using var streaming = ward.Gateway(1.., silo.Broker);
        using var done = ward.Gateway(..1, silo.Broker);
        await done.Finish();
        await silo.Api.SessionOf("bed-2", "open");

        using var restored = new ServerProcess("--keep-samples", "0");
        using var backup = await ChildProcess.Emg("backup", folder.File("copy.db"), "--data", silo.Data).Finished();
        using var restore = await ChildProcess.Emg("restore", folder.File("copy.db"), "--data", restored.Data).Finished();
        Assert.Equal((0, 0), (backup.ExitCode, restore.ExitCode));
        await restored.Start();

        await Wait.Until(() => restored.Process.Error.Contains("samples of 1 tracks were past their time", StringComparison.Ordinal), "the closed session's samples are removed");
        await using var store = Store.Open(restored.Data, null);
        Assert.DoesNotContain("bed-1", await store.Database.QueryAsync(new Statement("SELECT DISTINCT device FROM chunks JOIN tracks ON id = track"), row => row.GetString(0)));
        Assert.Equal((await silo.Api.FinalReport("bed-1"))["channels"]!.ToJsonString(), (await restored.Api.FinalReport("bed-1"))["channels"]!.ToJsonString());
        Assert.Equal(await silo.Api.SessionOf("bed-2", "open"), await restored.Api.SessionOf("bed-2", "open"));
    }

    private static async Task<List<long>> CheckpointPositions(Database database)
    {
        await using var query = database.Orleans.Source.CreateCommand("SELECT payload FROM grain_states WHERE kind = 'checkpoint'");
        await using var rows = await query.ExecuteReaderAsync();
        var positions = new List<long>();
        while (await rows.ReadAsync())
        {
            positions.Add(BinaryPrimitives.ReadInt64LittleEndian(((byte[])rows[0]).AsSpan(1)));
        }

        return positions;
    }
}
