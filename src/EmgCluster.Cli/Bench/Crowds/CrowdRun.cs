using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EmgCluster.Gateway;
using EmgCluster.Gateway.Playing;
using EmgCluster.Recordings.Simulation;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Crowds;

/// <param name="Up">The silo was running and healthy afterwards, and had never run out of memory.</param>
/// <param name="LongestGapSeconds">The longest that any live bed went without a result reaching a subscriber.</param>
/// <param name="CpuPercent">The silo's, in percent of one core.</param>
internal sealed record CrowdResult(
    string Crowd, bool Up, double LongestGapSeconds, double Seconds, double CpuPercent, double PeakMemoryMb,
    IReadOnlyDictionary<string, int> Answers);

/// <summary>One crowd against a new silo with a small heap, while a few beds stream and a subscriber watches them.</summary>
internal sealed class CrowdRun : IDisposable
{
    private const int Beds = 4;
    private static readonly Recorded LiveBed = new(8, 2000, TimeSpan.MaxValue);
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);

    private readonly DirectoryInfo _scratch;
    private readonly SiloProcess _silo;
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Dictionary<string, long> _heardAt = [];
    private TimeSpan _longestGap;
    private volatile bool _ranOutOfMemory;

    public CrowdRun(int heapMiB, string parent)
    {
        _scratch = Directory.CreateDirectory(Path.Combine(parent, $"emg-bench-{Guid.NewGuid():N}"));
        _silo = new SiloProcess(null, _scratch.FullName)
        {
            HeapBytes = (long)heapMiB << 20,
            Log = line => _ranOutOfMemory |= line.Contains(nameof(OutOfMemoryException), StringComparison.Ordinal),
        };
    }

    /// <param name="stay">How long the crowd stays after its work is done.</param>
    public async Task<CrowdResult> Measure(CrowdKind kind, TimeSpan stay, CancellationToken stop)
    {
        await _silo.Start(stop);
        await using var gateway = new EdgeGateway(new GatewayOptions { Brokers = [_silo.Broker] });
        var session = kind.Recorded is null ? null : await Record(gateway, kind.Recorded, stop);
        using var watching = new TickReader(_silo, TimeSpan.FromMilliseconds(10), (device, _) => Hear(device));
        for (var bed = 0; bed < Beds; bed++)
        {
            gateway.Play(gateway.Open(Invariant($"bed-{bed}")), Feed(LiveBed, null));
        }

        await Task.Delay(WarmUp, stop);
        var began = Begin();
        var cpu = _silo.Refreshed().TotalProcessorTime;
        using var crowd = new Crowd(_silo.Url, _silo.Broker, session, stop);
        var gathering = kind.Gather(crowd);
        await gathering.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Delay(stay, stop);

        var gap = End();
        var elapsed = Stopwatch.GetElapsedTime(began);
        var process = _silo.Refreshed();
        return process.HasExited
            ? new CrowdResult(kind.Name, false, gap, Math.Round(elapsed.TotalSeconds), 0, 0, crowd.Answers)
            : new CrowdResult(
                kind.Name,
                gathering.IsCompletedSuccessfully && !_ranOutOfMemory
                    && (await _http.GetAsync(new Uri(_silo.Url, "/health"), stop)).IsSuccessStatusCode,
                gap,
                Math.Round(elapsed.TotalSeconds),
                Math.Round(100 * (process.TotalProcessorTime - cpu) / elapsed),
                Math.Round(process.PeakWorkingSet64 / 1e6),
                crowd.Answers);
    }

    public void Dispose()
    {
        _silo.Dispose();
        _http.Dispose();
        _scratch.Delete(recursive: true);
    }

    private static LoopedFeed Feed(Recorded signal, long? length)
    {
        var exercise = EmgSimulator.Generate(new SimulationOptions { RateHz = signal.Rate, Repetitions = 12, DurationSeconds = 60 });
        var layout = new SignalLayout(
            signal.Rate, [.. Enumerable.Range(1, signal.Channels).Select(channel => Invariant($"Channel {channel}"))], [EmgSimulator.Unit]);
        return new LoopedFeed(layout, [.. Enumerable.Repeat((exercise, 0), signal.Channels)], length);
    }

    /// <summary>Plays a recording at full speed, and returns its closed session.</summary>
    private async Task<string> Record(EdgeGateway gateway, Recorded signal, CancellationToken stop)
    {
        var device = gateway.Open("recorded");
        var feed = Feed(signal, (long)(signal.Length.TotalSeconds * signal.Rate));
        await gateway.Play(device, feed, new PlaybackOptions { Speed = double.PositiveInfinity }).Written.WaitAsync(stop);
        await device.DrainAsync(stop);
        var sessions = await _http.GetFromJsonAsync<JsonNode>(new Uri(_silo.Url, "/api/sessions?device=recorded"), stop);
        return (string)sessions!["items"]![0]!["id"]!;
    }

    private void Hear(string device)
    {
        lock (_heardAt)
        {
            if (_heardAt.TryGetValue(device, out var last))
            {
                _longestGap = TimeSpan.FromTicks(Math.Max(_longestGap.Ticks, Stopwatch.GetElapsedTime(last).Ticks));
                _heardAt[device] = Stopwatch.GetTimestamp();
            }
        }
    }

    private long Begin()
    {
        lock (_heardAt)
        {
            var now = Stopwatch.GetTimestamp();
            for (var bed = 0; bed < Beds; bed++)
            {
                _heardAt[Invariant($"bed-{bed}")] = now;
            }

            return now;
        }
    }

    /// <summary>The longest gap in seconds, counting one that has not ended.</summary>
    private double End()
    {
        lock (_heardAt)
        {
            _heardAt.Keys.ToList().ForEach(Hear);
            return Math.Round(_longestGap.TotalSeconds, 2);
        }
    }
}
