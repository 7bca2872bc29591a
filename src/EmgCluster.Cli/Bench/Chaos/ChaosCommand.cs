using System.CommandLine;
using System.Text.Json;
using EmgCluster.Cli.Serve;
using EmgCluster.Cli.Shell;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Chaos;

/// <summary><c>emg bench chaos</c>: whether a ward's record stays true while its cluster is struck by overlapping faults.</summary>
internal sealed class ChaosCommand : Command
{
    private readonly Option<double?> _seed =
        NumberOption.Create("--seed", "N", "Chooses the faults, the signals and the visits. [default: 1]");
    private readonly Option<double?> _faults = NumberOption.Create("--faults", "N", "How many faults. [default: 30]");
    private readonly Option<double?> _beds =
        NumberOption.Create("--beds", "N", "How many beds, each with two channels at 1 kHz. [default: 4]");
    private readonly Option<double?> _minutes =
        NumberOption.Create("--minutes", "N", "Begin no fault after this long, and check what was done. [default: 120]");
    private readonly Option<string?> _postgres = new("--postgres")
    {
        HelpName = "CONNECTION",
        Description =
            "A database in which a schema is made and dropped. "
            + "Its restarts are then only dropped connections. [default: start a PostgreSQL]",
    };

    private readonly Option<bool> _verbose = new("--verbose") { Description = "Show the silos' logs." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };

    public ChaosCommand()
        : base(
            "chaos",
            "Run a ward on three silos through kills, freezes, database restarts and cut links, and check every sample and report.")
    {
        Array.ForEach<Option>([_seed, _faults, _beds, _minutes, _postgres, _verbose, _json], Options.Add);
        SetAction(Run);
    }

    private static string Describe(ChaosResult result)
    {
        var kinds = string.Join(", ", result.Kinds.Select(kind => Invariant($"{kind.Value} {kind.Key}")));
        var recoveries = result.RecoverySeconds.Order().DefaultIfEmpty().ToList();
        return Invariant($"""
            Seed {result.Seed}: {result.Faults} faults in {result.Seconds} s ({kinds}).
            {result.Visits} visits, {result.Calibrations} with a calibration and {result.Programmes} with a programme.
            Silos joined again {result.Rejoins} times without a restart.
            Whole again after a burst of faults: {recoveries[recoveries.Count / 2]:0.0} s at the median, and {recoveries[
                ^1
            ]:0.0} s at worst.
            Checked {result.Samples} samples and their people, and {result.Reports} reports with {result.Contractions} contractions.
            {(result.Wrong.Count == 0 ? "Nothing was wrong." : $"Wrong:\n{string.Join('\n', result.Wrong)}")}
            """);
    }

    private async Task<int> Run(ParseResult parsed, CancellationToken stop)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new UsageException("This benchmark freezes processes with signals, so it needs Linux or macOS.");
        }

        var plan = new ChaosPlan(
            parsed.Whole(_seed, 0, 1_000_000) ?? 1,
            parsed.Whole(_faults, 0, 100_000) ?? 30,
            parsed.Whole(_beds, 1, 64) ?? 4,
            TimeSpan.FromMinutes(parsed.Within(_minutes, 0, 1440) ?? 120),
            parsed.GetValue(_verbose));
        ChaosResult? result = null;
        await ServerFaults.Explained(async () => result = await ChaosRun.Measure(plan, parsed.GetValue(_postgres), stop));
        Console.WriteLine(parsed.GetValue(_json) ? JsonSerializer.Serialize(result, JsonSerializerOptions.Web) : Describe(result!));
        return result!.Wrong.Count == 0 ? ExitCode.Success : ExitCode.Failure;
    }
}
