using System.CommandLine;
using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Cli.Shell;
using EmgCluster.Cli.Studies;
using EmgCluster.Recordings;
using EmgCluster.Reports.Lab;
using EmgCluster.Reports.Studies;
using static System.FormattableString;

namespace EmgCluster.Cli.Lab;

/// <summary>The flags of the stage that the laboratory commands share: the zero-phase chain and the normalisation.</summary>
/// <param name="defaults">The command's own chain.</param>
internal sealed class ChainOptions(ChainSettings defaults)
{
    private readonly Option<double?> _highPass = NumberOption.Create(
        "--high-pass-hz", "N", Invariant($"The lower edge of the band-pass ({defaults.HighPassHz}); 0 for none."));

    private readonly Option<double?> _lowPass = NumberOption.Create(
        "--low-pass-hz", "N", Invariant($"The upper edge of the band-pass ({defaults.LowPassHz}); 0 for none."));

    private readonly Option<string> _mains = InputOptions.Text("--mains", "NAME", "The hum to remove: auto (the default), 50, 60 or off.");
    private readonly Option<double?> _order = NumberOption.Create(
        "--filter-order", "N", Invariant($"The order of one pass of each Butterworth filter ({defaults.FilterOrder})."));

    private readonly Option<double?> _envelopeHz = NumberOption.Create(
        "--envelope-hz", "N", "The envelope is the rectified signal, "
            + $"low-passed at this frequency{(defaults.EnvelopeHz is { } hz ? Invariant($" ({hz})") : "")}.");

    private readonly Option<double?> _envelopeSeconds = NumberOption.Create(
        "--envelope-seconds", "N",
        $"The envelope is a centred RMS of this width{(defaults.EnvelopeHz is null ? Invariant($" ({defaults.EnvelopeSeconds})") : "")}.");

    private readonly Option<bool> _noFilter =
        new("--no-filter") { Description = "Take the samples as recorded: no band-pass, hum removal or masking." };
    private readonly Option<bool> _noMask =
        new("--no-mask-artifacts") { Description = "Let dropouts, spikes and flat spans into the filters." };
    private readonly Option<bool> _isEnvelope =
        new("--input-is-envelope") { Description = "The samples are already an envelope, and skip the chain." };
    private readonly Option<bool> _isRaw =
        new("--input-is-raw") { Description = "The samples are raw EMG, although they look like an envelope." };
    private readonly Option<string> _normalise = new("--normalise", "--normalize")
    {
        HelpName = "NAME",
        Description = "Give amplitudes in percent of: mvc (the default where there is one), the trial's peak or mean, or none.",
    };

    private readonly Option<string[]> _mvc =
        InputOptions.Texts("--mvc", "VALUE", "The MVC in the channel's unit, or NAME=VALUE for one channel. Repeats.");
    private readonly Option<string[]> _calibrate = InputOptions.Texts(
        "--calibrate", "FILE", "A recording of maximal efforts. Repeats: each channel's MVC is its highest in any.");

    public void AddTo(Command command)
    {
        Option[] filters = [_highPass, _lowPass, _mains, _order, _envelopeHz, _envelopeSeconds, _noFilter, _noMask];
        Array.ForEach<Option>([.. filters, _isEnvelope, _isRaw, _normalise, _mvc, _calibrate], command.Add);
    }

    public bool NamesEnvelope(ParseResult parsed) => (parsed.GetValue(_envelopeHz) ?? parsed.GetValue(_envelopeSeconds)) is not null;

    public TrialRecipe Read(ParseResult parsed, Input input, CancellationToken cancellation)
    {
        var efforts = parsed.GetValue(_calibrate) ?? [];
        var entered = Entered(parsed);
        var hasMvc = efforts.Length > 0 || entered.Count > 0 || input.MvcRule is not null;
        var normalisation = parsed.GetValue(_normalise) is { } name
            ? EnumNames.Parse<Normalisation>("--normalise", name)
            : hasMvc ? Normalisation.Mvc : Normalisation.None;
        if (normalisation == Normalisation.Mvc && !hasMvc)
        {
            throw new UsageException(
                "--normalise mvc needs an MVC. Give --calibrate FILE, --mvc VALUE or, for a study, --mvc-from condition=mvc.");
        }

        var recipe = new TrialRecipe(Chain(parsed))
        {
            Channels = input.Channels,
            MaskArtifacts = !parsed.GetValue(_noMask) && !parsed.GetValue(_noFilter),
            InputIsRaw = parsed.GetValue(_isRaw),
            Normalisation = normalisation,
            EnteredMvc = entered,
            Events = input.Events,
            Marks = input.Marks,
        };
        var peaks = efforts.SelectMany(path =>
        {
            using var recording = Recording.Open(path, input.Options);
            return Trial.Peaks(recording, recipe, cancellation).ToList();
        });
        return efforts.Length > 0 ? recipe with { MeasuredMvc = new PersonMvc(peaks, []) } : recipe;
    }

    private ChainSettings Chain(ParseResult parsed)
    {
        var seconds = parsed.GetValue(_envelopeSeconds);
        if (seconds is not null && parsed.GetValue(_envelopeHz) is not null)
        {
            throw new UsageException("--envelope-hz and --envelope-seconds are two kinds of envelope. Give one.");
        }

        var basis = parsed.GetValue(_noFilter) ? defaults with { HighPassHz = 0, LowPassHz = 0, Mains = MainsMode.Off } : defaults;
        var chain = new ChainSettings
        {
            HighPassHz = parsed.GetValue(_highPass) ?? basis.HighPassHz,
            LowPassHz = parsed.GetValue(_lowPass) ?? basis.LowPassHz,
            Mains = parsed.GetValue(_mains) is { } mains ? EnumNames.Parse<MainsMode>("--mains", mains) : basis.Mains,
            FilterOrder = parsed.Whole(_order, 1, 8) ?? basis.FilterOrder,
            EnvelopeHz = seconds is null ? parsed.GetValue(_envelopeHz) ?? basis.EnvelopeHz : null,
            EnvelopeSeconds = seconds ?? basis.EnvelopeSeconds,
            InputIsEnvelope = parsed.GetValue(_isEnvelope),
        };
        chain.Validate();
        return chain;
    }

    private Dictionary<string, double> Entered(ParseResult parsed)
    {
        var entered = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (var text in parsed.GetValue(_mvc) ?? [])
        {
            var equals = text.LastIndexOf('=');
            var value = NumberOption.Parse("--mvc", text[(equals + 1)..]);
            entered[text[..Math.Max(0, equals)].Trim()] = value > 0
                ? value
                : throw new UsageException($"--mvc must be above zero, and is {text}.");
        }

        return entered;
    }
}
