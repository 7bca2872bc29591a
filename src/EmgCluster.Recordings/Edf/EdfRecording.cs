using EmgCluster.Recordings.Bids;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Edf;

/// <summary>An EDF, EDF+, BDF or BDF+ file: a run of records, each with a stretch of every signal in turn.</summary>
internal sealed class EdfRecording : FileRecording
{
    private const int BlockBytes = RecordingLimits.BlockSamples * 4;

    private readonly EdfHeader _header;
    private readonly EdfSignal[] _signals;
    private readonly EdfExtension?[] _extensions;
    private readonly long _records;
    private readonly Lazy<EdfTimeline> _timeline;
    private readonly Lazy<IReadOnlyList<Annotation>> _annotations;
    private readonly List<(long Record, double TotalSeconds)> _pauses;

    public EdfRecording(SourceFile file, RecordingOptions options, BidsSidecars? sidecars)
        : base(file)
    {
        _header = PlaceSamples(EdfHeader.Read(file));
        _signals = [.. _header.Signals.Where(signal => !signal.HoldsAnnotations)];
        var fastest = _signals.Select(signal => signal.SamplesPerRecord).DefaultIfEmpty().Max();
        if (fastest == 0)
        {
            throw Error($"holds annotations only, and no signal. Give the file with the samples.");
        }

        _extensions = Array.ConvertAll(_signals, signal => EdfExtension.Of(signal, Name));
        _records = CountRecords();
        _timeline = new(() => new EdfTimeline(file, _header, _records));
        _annotations = sidecars?.Events() is { } events ? new(events) : new(ReadAnnotations);
        var hasRate = RecordingLimits.IsRate(fastest / _header.RecordSeconds);
        var given = options.Rate;
        if (given is null && !hasRate)
        {
            given = options.FallbackRate ?? throw Error($"states no usable length of record, and so no sample rate. Pass --rate.");
        }

        _pauses = hasRate && _header.Variant is [_, _, _, '+', 'D', ..] ? AcceptPauses(fastest) : [];
        List<StatedChannel> stated =
            [.. _signals.Select((signal, i) => State(signal, _extensions[i], given * signal.SamplesPerRecord / fastest))];
        Describe(sidecars?.Describe(stated, Warn) ?? stated);
        var unscaled = Channels.Where((channel, i) => !_signals[i].IsScaled && channel.Kind != ChannelKind.Empty).ToList();
        if (unscaled.Count > 0)
        {
            var names = string.Join(", ", unscaled.Take(10).Select(channel => channel.Name));
            Warn($"gives no usable range for {names}, so the stored numbers were read unscaled.");
        }
    }

    public override string Format => _header.Variant is [_, _, _, '+', ..] ? _header.Family + "+" : _header.Family;

    public override IReadOnlyList<Annotation> Annotations => _annotations.Value;

    public override DateTime? StartedAt => _header.StartedAt?.AddSeconds(_timeline.Value.StartSeconds);

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var pass = new Pass(this, channels);
        (long Record, double TotalSeconds) from = (0, 0);
        foreach (var to in _pauses.Append(_pauses.LastOrDefault() with { Record = _records }))
        {
            foreach (var block in pass.Records(from.Record, to.Record).Concat(pass.Pause(from.TotalSeconds, to.TotalSeconds)))
            {
                yield return block;
            }

            from = to;
        }
    }

    // In a file that we wrote, a Status channel is scaled like any other, and its triggers are among the annotations.
    private IReadOnlyList<Annotation> ReadAnnotations()
    {
        var status = Array.FindIndex(_signals, BdfTriggers.IsStatus);
        var triggers = status >= 0 && _extensions[status] is null
            ? BdfTriggers.Read(File, _header, _signals[status], _records, Channels[status].Rate, _pauses)
            : [];
        var all = _timeline.Value.Annotations.Concat(triggers).Take(RecordingLimits.Annotations);
        return [.. all.OrderBy(annotation => annotation.StartSeconds)];
    }

    // The header states its own length, which must be 256 bytes and as many for each signal.
    // If the two differ, the file's length shows which is true.
    private EdfHeader PlaceSamples(EdfHeader header)
    {
        if (header.StatedLength is not { } stated || stated == header.Length || header.RecordBytes == 0)
        {
            return header;
        }

        bool HasStatedRecords(long start) => File.Length - start == header.RecordCount * (double)header.RecordBytes;
        bool HasWholeRecords(long start) => File.Length > start && (File.Length - start) % header.RecordBytes == 0;

        int[] starts = stated > header.Length ? [header.Length, stated] : [header.Length];
        var fitting = Array.FindAll(starts, start => HasStatedRecords(start)) is [_] exact
            ? exact
            : Array.FindAll(starts, start => HasWholeRecords(start));
        if ((starts.Length == 1 ? starts : fitting) is not [var first])
        {
            throw Error(
                $"states a header of {stated} bytes where {header.Length} are due, so it is unknown where its samples start.",
                "Export it again.");
        }

        Warn($"states a header of {stated} bytes where {header.Length} are due. Its samples were read from byte {first}.");
        return header with { PaddingBytes = first - header.Length };
    }

    private long CountRecords()
    {
        var present = (File.Length - _header.Length) / _header.RecordBytes;
        var stated = _header.RecordCount;
        if (present == 0)
        {
            throw Error($"ends before its first record of samples is complete. Copy or export it again.");
        }

        if (stated > present)
        {
            Warn($"is cut short: it holds {present} of the {stated} records that its header states. What is there was read.");
        }
        else if (stated < 0 && (File.Length - _header.Length) % _header.RecordBytes != 0)
        {
            Warn($"is cut short within its last record. The {present} whole records were read.");
        }
        else if (stated > 0 && stated < present)
        {
            Warn($"holds {present} records, though its header states {stated}, as when recording is interrupted. All were read.");
        }

        return present;
    }

    private List<(long Record, double TotalSeconds)> AcceptPauses(int fastest)
    {
        var pauses = _timeline.Value.Pauses;
        var seconds = pauses.LastOrDefault().TotalSeconds;
        if (_timeline.Value.Overlaps
            || pauses.Count > RecordingLimits.Gaps
            || seconds * fastest / _header.RecordSeconds > RecordingLimits.GapSamples(_records * fastest))
        {
            Warn($"is discontinuous, but its records overlap or lie too far apart to be gaps. They were read as one unbroken run.");
            return [];
        }

        if (pauses.Count > 0)
        {
            Warn(
                $"is discontinuous: it pauses in {Wording.Count(pauses.Count, "place")}, for {seconds:0.###} s in all.",
                "The pauses were read as gaps.");
        }

        return pauses;
    }

    private long SamplesIn(double seconds, EdfSignal signal) =>
        seconds == 0 ? 0 : (long)Math.Round(seconds * signal.SamplesPerRecord / _header.RecordSeconds);

    private StatedChannel State(EdfSignal signal, EdfExtension? exact, double? givenRate)
    {
        // Through decimal, 200 samples in 0.1 s are 2000 Hz exactly.
        var rate = givenRate ?? (signal.SamplesPerRecord == 0 ? 0 : (double)(signal.SamplesPerRecord / (decimal)_header.RecordSeconds));
        var count = (_records * signal.SamplesPerRecord) + SamplesIn(_pauses.LastOrDefault().TotalSeconds, signal);

        // Our own exact figures hold only while the rest of the header agrees with them.
        var agrees = exact is { SampleCount: >= 0 } && Math.Abs((exact.Rate * _header.RecordSeconds / signal.SamplesPerRecord) - 1) < 0.011;
        return new StatedChannel(
            exact?.Name ?? signal.Label,
            exact?.Unit ?? signal.Unit,
            agrees ? givenRate ?? exact!.Rate : rate,
            agrees ? Math.Min(count, exact!.SampleCount) : count)
        {
            Description = exact is null ? signal.Transducer : null,
            Kind = exact is { IsEmg: true } ? ChannelKind.Emg : null,
        };
    }

    /// <summary>One reading of some channels, which stops each at its sample count.</summary>
    private sealed class Pass(EdfRecording owner, IReadOnlyList<int> channels)
    {
        private readonly EdfSignal[] _signals = [.. channels.Select(i => owner._signals[i])];
        private readonly long[] _left = [.. channels.Select(i => owner.Channels[i].SampleCount)];
        private readonly SampleBlock _block = new(channels.Count);
        private readonly byte[] _bytes = new byte[Math.Min(owner.File.Length, BlockBytes + 8)];

        private long RecordBytes => owner._header.RecordBytes;

        public IEnumerable<SampleBlock> Records(long from, long to)
        {
            // Small records are read several at a time, and a large one in parts.
            var step = Math.Max(1, BlockBytes / RecordBytes);
            var parts = (RecordBytes + BlockBytes - 1) / BlockBytes;
            for (var record = from; record < to; record += step)
            {
                for (var part = 0; part < parts; part++)
                {
                    var start = owner._header.Length + (record * RecordBytes);
                    yield return parts == 1 ? ReadWhole(start, (int)Math.Min(step, to - record)) : ReadPart(start, part, parts);
                }
            }
        }

        public IEnumerable<SampleBlock> Pause(double fromSeconds, double toSeconds)
        {
            var counts = Array.ConvertAll(_signals, signal => owner.SamplesIn(toSeconds, signal) - owner.SamplesIn(fromSeconds, signal));
            var parts = (counts.Sum() + RecordingLimits.BlockSamples - 1) / RecordingLimits.BlockSamples;
            for (long part = 0; part < parts; part++)
            {
                for (var i = 0; i < counts.Length; i++)
                {
                    Claim(i, Share(counts[i], part + 1, parts) - Share(counts[i], part, parts)).Fill(float.NaN);
                }

                yield return _block;
            }
        }

        private static long Share(long count, long part, long parts) => (long)((Int128)count * part / parts);

        private SampleBlock ReadWhole(long start, int records)
        {
            owner.File.Read(start, _bytes.AsSpan(0, (int)(records * RecordBytes)));
            for (var i = 0; i < _signals.Length; i++)
            {
                var samples = Claim(i, records * _signals[i].SamplesPerRecord);
                for (var at = _signals[i].Offset; !samples.IsEmpty; at += RecordBytes)
                {
                    var length = Math.Min(samples.Length, _signals[i].SamplesPerRecord);
                    Decode(i, (int)at, samples[..length]);
                    samples = samples[length..];
                }
            }

            return _block;
        }

        private SampleBlock ReadPart(long start, long part, long parts)
        {
            for (var i = 0; i < _signals.Length; i++)
            {
                var signal = _signals[i];
                var first = Share(signal.SamplesPerRecord, part, parts);
                var samples = Claim(i, Share(signal.SamplesPerRecord, part + 1, parts) - first);
                owner.File.Read(
                    start + signal.Offset + (first * signal.SampleBytes),
                    _bytes.AsSpan(0, samples.Length * signal.SampleBytes));
                Decode(i, 0, samples);
            }

            return _block;
        }

        private void Decode(int i, int at, Span<float> samples) =>
            _signals[i].Decode(_bytes.AsSpan(at), samples, owner._extensions[channels[i]]?.LostCode);

        private Span<float> Claim(int i, long count)
        {
            count = Math.Min(count, _left[i]);
            _left[i] -= count;
            return _block.Resize(i, (int)count);
        }
    }
}
