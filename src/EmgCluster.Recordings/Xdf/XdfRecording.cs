using EmgCluster.Recordings.Channels;
using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings.Xdf;

/// <summary>
/// An XDF file, as Lab Streaming Layer's recorder writes.
/// Its regular streams are channels and the others are annotations, all on the recorder's clock.
/// Time starts with the first sample of EMG or, if no stream says that it is EMG, with the first of any.
/// </summary>
internal sealed class XdfRecording : FileRecording
{
    /// <summary>Crystals differ by far less than this part of their rate. More means lost samples or a wrong header.</summary>
    private const double RateTolerance = 0.01;

    /// <summary>Wireless devices hand over their samples in lumps, but seldom this far apart.</summary>
    private const double LongestJitterSeconds = 0.5;

    private readonly List<StatedChannel> _stated = [];
    private readonly List<(ChannelGroup Group, int Column)> _places = [];
    private readonly double _zero;

    private XdfRecording(SourceFile file, RecordingOptions options)
        : base(file)
    {
        var index = new XdfIndex(file);
        WarnOfDamage(index);
        var filled = index.Streams.FindAll(stream => stream.SampleCount > 0);
        var signals = Choose(filled.FindAll(IsSignal), options.Part)
            .ConvertAll(stream => (Stream: stream, Timing: new XdfTiming(file, stream)));
        var anyEmg = signals.Exists(signal => SaysEmg(signal.Stream));
        var leading = signals.FindAll(signal => !anyEmg || SaysEmg(signal.Stream));
        _zero = leading.Min(signal => signal.Timing.StartSeconds);
        foreach (var (stream, timing) in signals)
        {
            var given = stream.Header.NominalRate == leading[0].Stream.Header.NominalRate ? options.Rate : null;
            var rate = timing.Rate ?? given ?? options.FallbackRate
                ?? throw Error($"has no usable rate for the stream \"{stream.Header.Name}\". Pass --rate.");
            var group = Place(stream, timing, rate);
            AddChannels(stream, group, given ?? rate, isBesideEmg: anyEmg && !SaysEmg(stream), isAlone: signals.Count == 1);
        }

        Annotations = [.. ReadMarkers(filled.FindAll(stream => !IsSignal(stream))).OrderBy(marker => marker.StartSeconds)];
        Describe(_stated);
    }

    public override string Format => "XDF";

    public override IReadOnlyList<Annotation> Annotations { get; }

    internal override double? ClockSeconds => _zero;

    public static Recording Open(SourceFile file, RecordingOptions options) => new XdfRecording(file, options);

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels) => ChannelGroup.Read([.. channels.Select(i => _places[i])]);

    private static bool SaysEmg(XdfStream stream) => ChannelVocabulary.SaysEmg($"{stream.Header.Type} {stream.Header.Name}")
        || Enumerable.Range(0, stream.ChannelCount).Any(i => ChannelVocabulary.SaysEmg(stream.Header.Channel(i, "type")));

    private static bool SaysMarkers(XdfStream stream) => stream.Header.Type.Contains("marker", StringComparison.OrdinalIgnoreCase);

    // Some programs send EMG without stating a rate.
    private static bool IsSignal(XdfStream stream) =>
        stream.Numbers is not null && (stream.Period > 0 || (SaysEmg(stream) && !SaysMarkers(stream)));

    // The format's conventions spell units out.
    private static string Abbreviate(string unit) => unit.ToLowerInvariant().TrimEnd('s') switch
    {
        "microvolt" => "uV",
        "millivolt" => "mV",
        "volt" => "V",
        _ => unit,
    };

    private List<XdfStream> Choose(List<XdfStream> signals, string? choice)
    {
        if (signals.Count == 0)
        {
            throw new RecordingException(
                string.Join(' ', Warnings.Prepend($"{Name} has no stream of regular samples. Record the EMG stream too.")));
        }

        var chosen = choice is null
            ? signals
            : PartChoice.Pick(Name, "stream", signals.ConvertAll(stream => stream.Header.Name), choice).ConvertAll(i => signals[i]);
        return chosen.Sum(stream => stream.ChannelCount) <= RecordingLimits.Channels
            ? chosen
            : throw Error($"has over {RecordingLimits.Channels} channels. Choose fewer with --stream.");
    }

    /// <summary>
    /// Sets a stream on the recording's time:
    /// one that starts late starts with a gap, and one that starts early loses its first samples.
    /// </summary>
    private ChannelGroup Place(XdfStream stream, XdfTiming timing, double rate)
    {
        WarnOfTiming(stream, timing, rate);
        var gaps = AcceptGaps(timing.Gaps(rate), timing.Rows, $"the stream \"{stream.Header.Name}\"");
        var lead = Math.Round((timing.StartSeconds - _zero) * rate);
        long skipped = 0;
        if (!(Math.Abs(lead) <= RecordingLimits.GapSamples(timing.Rows)) || -lead >= timing.Rows + gaps.Sum(gap => gap.Missing))
        {
            Warn($"has the stream \"{stream.Header.Name}\" at quite another time than the rest. It was read as if it started with them.");
        }
        else if (lead > 0)
        {
            gaps.Insert(0, new RowGap(0, (long)lead));
        }
        else if (lead < 0)
        {
            (skipped, gaps) = CutStart(gaps, (long)-lead);
            var early = $"{Wording.Count(skipped, "sample")} of \"{stream.Header.Name}\"";
            Warn($"has {early} from before the EMG, which were left out. Choose it with --stream to read all.");
        }

        return new ChannelGroup(timing.Rows - skipped, gaps, columns => OpenRows(stream, columns, skipped));
    }

    /// <summary>The rows within the first <paramref name="length"/> samples, and the gaps that remain without those samples.</summary>
    private static (long Rows, List<RowGap> Gaps) CutStart(List<RowGap> gaps, long length)
    {
        var rows = length;
        var kept = new List<RowGap>();
        foreach (var gap in gaps)
        {
            var cut = Math.Clamp(rows - gap.Row, 0, gap.Missing);
            rows -= cut;
            kept.Add(gap with { Missing = gap.Missing - cut });
        }

        return (rows, [.. kept.Where(gap => gap.Missing > 0).Select(gap => gap with { Row = gap.Row - rows })]);
    }

    private RowReader OpenRows(XdfStream stream, int[] channels, long skipped)
    {
        var samples = XdfSamples.Open(File, stream);
        return (columns, at, count) =>
        {
            try
            {
                for (var row = -skipped; row < count; row++)
                {
                    samples.MoveNext();
                    for (var i = 0; i < channels.Length && row >= 0; i++)
                    {
                        columns[i][at + row] = NumberTypes.ToSample(samples[channels[i]]);
                    }
                }

                skipped = 0;
            }
            catch (EndOfStreamException)
            {
                throw File.Changed();
            }
        };
    }

    private void AddChannels(XdfStream stream, ChannelGroup group, double rate, bool isBesideEmg, bool isAlone)
    {
        var header = stream.Header;
        for (var i = 0; i < stream.ChannelCount; i++)
        {
            var label = header.Channel(i, "label");
            var type = header.Channel(i, "type") is { Length: > 0 } own ? own : header.Type;
            var unit = Abbreviate(header.Channel(i, "unit"));
            var isEmg = ChannelVocabulary.SaysEmg(type) && !ChannelVocabulary.SaysOther(label) && !ChannelVocabulary.IsOtherUnit(unit);
            var isOther = !isEmg && !ChannelVocabulary.SaysEmg($"{label} {type}")
                && (isBesideEmg || SaysMarkers(stream) || ChannelVocabulary.SaysMotionSensor(type));
            var name = label.Length == 0 ? $"{header.Name} {i + 1}" : isAlone ? label : $"{header.Name}: {label}";
            _places.Add((group, i));
            _stated.Add(new StatedChannel(name, unit, rate, group.SampleCount)
            {
                Description = type,
                Kind = isEmg ? ChannelKind.Emg : isOther ? ChannelKind.Other : null,
                Grounds = isOther ? "in a stream of another type" : null,
            });
        }
    }

    private List<Annotation> ReadMarkers(List<XdfStream> streams)
    {
        var markers = new List<Annotation>();
        foreach (var stream in streams.OrderBy(stream => stream.SampleCount))
        {
            var clock = new XdfClock(stream);
            if (markers.Count + clock.SampleCount > RecordingLimits.Annotations
                || (stream.ChannelCount > 1 && stream.Numbers is not null && !SaysMarkers(stream)))
            {
                Warn(
                    $"has the stream \"{stream.Header.Name}\", which has no regular rate and too many values to be markers.",
                    "It was left out.");
                continue;
            }

            var samples = XdfSamples.Open(File, stream);
            for (long i = 0; i < clock.SampleCount; i++)
            {
                samples.MoveNext();
                markers.Add(new Annotation(Math.Round(clock.ToRecorder(samples.Stamp) - _zero, 7), null, samples.Text));
            }
        }

        return markers.FindAll(marker => double.IsFinite(marker.StartSeconds));
    }

    private void WarnOfDamage(XdfIndex index)
    {
        if (index.IsCutShort)
        {
            Warn($"is cut short within its last chunk. What is there was read.");
        }

        if (index.DamagedPlaces > 0)
        {
            Warn(
                $"is damaged in {Wording.Count(index.DamagedPlaces, "place")}.",
                "What lies between there and the next boundary mark is missing.");
        }
    }

    private void WarnOfTiming(XdfStream stream, XdfTiming timing, double rate)
    {
        var name = stream.Header.Name;
        if (stream.Header.NominalRate is not { } nominal)
        {
            Warn($"states no rate for the stream \"{name}\". Its samples were taken as evenly spaced, at {rate:0.###} Hz.");
        }
        else if (Math.Abs((rate / nominal) - 1) > RateTolerance)
        {
            Warn(
                $"states {nominal} Hz for the stream \"{name}\", but its stamps show {rate:0.###} Hz, which was used.",
                "Samples may be lost. Pass --rate to choose.");
        }
        else if (timing.LongestStep > LongestJitterSeconds + (2 / rate))
        {
            Warn(
                $"has a step of {timing.LongestStep:0.##} s between stamps of \"{name}\", which was taken for a delay.",
                "If samples were lost there, its times are off.");
        }

        if (timing.GoesBack)
        {
            Warn(
                $"has stamps in the stream \"{name}\" that go back.",
                "Its samples were read in file order, so later markers may not fit them.");
        }
    }
}
