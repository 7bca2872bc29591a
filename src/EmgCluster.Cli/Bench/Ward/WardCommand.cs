using System.CommandLine;
using System.Text.Json;
using EmgCluster.Cli.Serve;
using EmgCluster.Cli.Shell;
using EmgCluster.Protocol;

namespace EmgCluster.Cli.Bench.Ward;

/// <summary><c>emg bench ward</c>: how a whole ward runs on this machine, from the gateways to a subscriber.</summary>
internal sealed class WardCommand : Command
{
    private readonly Option<double?> _beds = NumberOption.Create("--beds", "N", "How many devices. [default: 24]");
    private readonly Option<double?> _channels = NumberOption.Create("--channels", "N", "How many channels each has. [default: 8]");
    private readonly Option<double?> _rate = NumberOption.Create("--rate", "HZ", "Samples a second of each channel. [default: 2000]");
    private readonly Option<double?> _step = NumberOption.Create(
        "--step",
        "UV",
        "One count of the sensors' converters, in microvolts; 0 for unrounded floats. [default: 0.168, 16 bits over 11 mV]");
    private readonly Option<double?> _seconds = NumberOption.Create("--seconds", "S", "How long to measure. [default: 30]");
    private readonly Option<double?> _warmUp = NumberOption.Create(
        "--warm-up",
        "S",
        "How long the load runs first, while the beds join. Its samples count, and its delays do not. [default: 20]");
    private readonly Option<double?> _silos = NumberOption.Create(
        "--silos",
        "N",
        "How many silo processes. More than one needs --postgres. [default: 1]");
    private readonly Option<string?> _postgres = new("--postgres")
    {
        HelpName = "CONNECTION",
        Description = "A PostgreSQL database, in which a schema is made and afterwards dropped. [default: SQLite]",
    };
    private readonly Option<string?> _folder = new("--folder")
    {
        HelpName = "DIR",
        Description = "A folder on the disk to be measured. All that is put in it is removed. [default: the temporary folder]",
    };
    private readonly Option<bool> _programme = new("--programme") { Description = "Run a programme of timed work and rest on every bed." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };

    public WardCommand()
        : base("ward", "Load a real server with simulated beds, on schedule, and measure its latency, loss, processor time and memory.")
    {
        Array.ForEach<Option>(
            [_beds, _channels, _rate, _step, _seconds, _warmUp, _silos, _postgres, _folder, _programme, _json],
            Options.Add);
        SetAction((parsed, stop) => ServerFaults.Explained(() => Run(parsed, stop)));
    }

    private static string Describe(WardResult result) => $"""
        {result.Beds} beds of {result.Channels} channels at {result.Rate} Hz for {result.Seconds} s: {result.Silos} × silo on {result.Database}, {result.Cores} cores.{(result.Programme ? " A programme ran on every bed." : "")}
        From a frame's due time to its result: median {result.MedianLatencyMs:0.0} ms, p99 {result.P99LatencyMs:0.0} ms, worst {result.MaxLatencyMs:0} ms.
        To its acknowledgement: median {result.MedianAckMs:0} ms, p99 {result.P99AckMs:0} ms.
        Lost samples: {result.LostSamples} of {result.SentSamples}. Stored: {result.StoredBytesPerSample:0.00} bytes a sample, of {SamplesOf(result)}.
        Server: {result.CpuPercent:0}% of a core, {result.IdleCpuPercent:0.0}% when idle afterwards, at most {result.MemoryMb:0} MB.
        Gateways and subscriber: {result.GeneratorCpuPercent:0}% of a core.
        """;

    private static string SamplesOf(WardResult result) =>
        result.StepMicrovolts > 0 ? $"floats in steps of {result.StepMicrovolts:0.###} uV" : "unrounded floats";

    private async Task Run(ParseResult parsed, CancellationToken stop)
    {
        var plan = new WardPlan(
            parsed.Whole(_beds, 1, 20_000) ?? 24,
            parsed.Whole(_channels, 1, Limits.MaxChannels) ?? 8,
            parsed.Within(_rate, Limits.MinRateHz, Limits.MaxRateHz) ?? 2000,
            TimeSpan.FromSeconds(parsed.Within(_warmUp, 0, 3600) ?? 20),
            TimeSpan.FromSeconds(parsed.Within(_seconds, 1, 86_400) ?? 30))
        {
            WithProgramme = parsed.GetValue(_programme),
            StepMicrovolts = parsed.Within(_step, 0, 100) switch
            {
                > 0 and < 0.001 => throw new UsageException("--step is finer than any converter. Give 0, or a number from 0.001 to 100."),
                var step => step ?? WardPlan.UsualStepMicrovolts,
            },
        };
        if (plan.WithProgramme && plan.WarmUp + plan.Measured > WardProgrammes.Longest)
        {
            throw new UsageException($"The programme lasts {WardProgrammes.Longest.TotalSeconds} s at most. Give fewer --seconds.");
        }

        var silos = parsed.Whole(_silos, 1, 16) ?? 1;
        var postgres = parsed.GetValue(_postgres);
        if (silos > 1 && postgres is null)
        {
            throw new UsageException("Silos need PostgreSQL to form a cluster. Give --postgres.");
        }

        var result = await WardRun.Measure(plan, silos, postgres, parsed.GetValue(_folder) ?? Path.GetTempPath(), stop);
        Console.WriteLine(parsed.GetValue(_json) ? JsonSerializer.Serialize(result, JsonSerializerOptions.Web) : Describe(result));
    }
}
