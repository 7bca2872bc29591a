using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Matlab;

/// <summary>Arrays of a MATLAB file as channels, with the rate, names and units that other variables give them.</summary>
internal sealed class MatRecording : FileRecording
{
    private static readonly string[] PlainNames = "data values value signal signals sig samples y x raw".Split(' ');

    private readonly MatFile _contents;
    private readonly RecordingOptions _options;
    private readonly List<StatedChannel> _stated = [];
    private readonly List<(ChannelGroup Group, int Column)> _places = [];
    private readonly Dictionary<MatArray, MatClock?> _clocks = [];

    private MatRecording(SourceFile file, MatFile contents, RecordingOptions options)
        : base(file)
    {
        _contents = contents;
        _options = options;
        if (contents.IsCutShort)
        {
            Warn($"is cut short. What is there was read.");
        }

        if (LabChartExport.Channels(contents, options) is { } channels)
        {
            _stated.AddRange(channels.Select(channel => channel.Stated));
            _places.AddRange(channels.Select(channel => (channel.Group, 0)));
        }
        else
        {
            AddArrays();
        }

        Describe(_stated);
    }

    public override string Format => _contents.Format;

    public static Recording Open(SourceFile file, RecordingOptions options)
    {
        var contents = MatFile.Read(file);
        try
        {
            return new MatRecording(file, contents, options);
        }
        catch
        {
            contents.Dispose();
            throw;
        }
    }

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels) => ChannelGroup.Read([.. channels.Select(i => _places[i])]);

    protected override void Dispose(bool disposing)
    {
        _contents.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>What to call a channel that the file does not name. The path says nothing if it is only "data", and the only one.</summary>
    private static string NameOf(MatArray array, int channel, bool isAlone)
    {
        var isPlain = PlainNames.Contains(array.Name.ToLowerInvariant()) && !array.Path.EndsWith('}');
        var path = isPlain && array.Parent.Length > 0 ? array.Parent[..^1] : array.Path;
        var stem = isAlone || !path.AsSpan().ContainsAny('(', '{') ? path[(path.LastIndexOf('.') + 1)..] : path;
        stem = ChannelVocabulary.SaysEmg(path) && !ChannelVocabulary.SaysEmg(stem) ? path : stem;
        if (isAlone && (isPlain || array.Width > 1) && !ChannelVocabulary.SaysEmg(stem) && !ChannelVocabulary.SaysMuscle(stem))
        {
            return "";
        }

        return array.Width > 1 ? $"{stem} {channel + 1}" : stem;
    }

    private void AddArrays()
    {
        var (chosen, others) = MatChoice.Choose(Name, _contents, _options.Part);
        if (chosen.Sum(array => array.Width) > RecordingLimits.Channels)
        {
            throw Error($"would give over {RecordingLimits.Channels} channels. Choose fewer with --variable.");
        }

        var facts = new MatFacts(_contents);
        chosen.ForEach(array => Add(array, facts, isAlone: chosen.Count == 1));
        var unread = _contents.Variables.OfType<MatUnread>()
            .Where(variable => _options.Part is null && ChannelVocabulary.SaysEmg(variable.Path));
        if (unread.FirstOrDefault() is { } missed)
        {
            var what = ChannelNames.Clean(missed.What);
            Warn($"also holds \"{missed.Path}\", which is {what} and cannot be read. If that is the EMG, save it as a plain matrix.");
        }

        if (others.Count > 0)
        {
            Warn($"also holds {Wording.Quoted(others.Select(array => array.Path))}, which was not read. Choose with --variable.");
        }
    }

    private void Add(MatArray array, MatFacts facts, bool isAlone)
    {
        var leadsWithTime = MatClock.LeadsWithTime(array);
        var clock = (leadsWithTime ? array : facts.Times(array)) is { } times ? ClockOf(times) : null;
        var rates = RatesOf(array, facts, clock);
        var names = facts.Names(array);
        var units = facts.Units(array);
        var gaps = AcceptGaps(clock?.Gaps ?? [], array.Length);

        // In a matrix with a rate for each channel, the slower ones are filled up at the end.
        var fastest = rates.Max();
        var groups = rates.Distinct().ToDictionary(rate => rate, rate => rate == fastest
            ? new ChannelGroup(array.Length, gaps, columns => array.Open(columns))
            : new ChannelGroup((long)Math.Ceiling((array.Length * rate / fastest) - 1e-6), [], columns => array.Open(columns)));
        for (var i = 0; i < array.Width; i++)
        {
            var isTime = leadsWithTime && i == 0;
            var label = names?[i] is { Length: > 0 } given ? given : isTime ? "Time" : NameOf(array, i, isAlone);
            var (name, unit) = TextHeader.SplitUnit(label) is var split && ChannelVocabulary.IsSmallVoltage(split.Unit)
                ? split
                : (label, null);
            var rate = rates[Math.Min(i, rates.Length - 1)];
            _places.Add((groups[rate], i));
            _stated.Add(new StatedChannel(name, unit ?? units?[Math.Min(i, units.Length - 1)], rate, groups[rate].SampleCount)
            {
                Kind = isTime ? ChannelKind.Other : null,
                Grounds = isTime ? "the time of each row" : null,
            });
        }
    }

    private MatClock? ClockOf(MatArray times)
    {
        if (!_clocks.TryGetValue(times, out var clock))
        {
            _clocks[times] = clock = MatClock.Of(times);
        }

        if (clock?.FirstRestart is { } row)
        {
            Warn($"has a time in \"{times.Path}\" that goes back at sample {row + 1}. It was read as one run. Split it into its trials.");
        }

        return clock;
    }

    /// <summary>One rate for all of the array's channels, or one for each.</summary>
    private double[] RatesOf(MatArray array, MatFacts facts, MatClock? clock)
    {
        if (_options.Rate is { } given)
        {
            return [given];
        }

        if (facts.Rates(array) is [var (path, stated), ..] all)
        {
            if (all.Find(rate => rate.Hertz.Max() != stated.Max()) is { Path: not null } rival)
            {
                Warn(
                    $"states {stated.Max()} Hz in \"{path}\", which was used, but another rate in \"{rival.Path}\".",
                    "Pass --rate to choose.");
            }
            else if (clock is { Unit: null } && Math.Abs((clock.Hertz / stated.Max()) - 1) > TextRates.Tolerance)
            {
                Warn($"states {stated.Max()} Hz, but its times show {clock.Hertz} Hz, which was used. Pass --rate to choose.");
                return [clock.Hertz];
            }

            return stated;
        }

        if (clock is null || (clock.Unit is not null && _options.FallbackRate is not null))
        {
            var fallback = _options.FallbackRate
                ?? throw Error($"has no variable that gives the sample rate or the times of \"{array.Path}\". Pass --rate.");
            return [fallback];
        }

        if (clock.Unit is not null)
        {
            Warn(
                $"does not give the unit of its times. It was taken as {clock.Unit}, which makes {clock.Hertz} Hz.",
                "Pass --rate if that is wrong.");
        }

        return [clock.Hertz];
    }
}
