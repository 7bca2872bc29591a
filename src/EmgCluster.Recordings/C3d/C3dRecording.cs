using System.Runtime.CompilerServices;
using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.C3d;

/// <summary>The analog channels of a C3D file. Each frame holds the points, then a few rows of one sample a channel.</summary>
internal sealed class C3dRecording : FileRecording
{
    private const int Sector = 512;
    private const int LargestParameterSection = 1 << 20;

    private readonly C3dProcessor _processor;
    private readonly bool _floats;
    private readonly bool _unsigned;
    private readonly long _dataStart;
    private readonly int _pointBytes;
    private readonly int _rowBytes;
    private readonly int _rowsPerFrame;
    private readonly long _frames;
    private readonly double[] _offsets;
    private readonly double[] _scales;

    public C3dRecording(SourceFile file, RecordingOptions options)
        : base(file)
    {
        var header = file.ReadAtMost(0, Sector);
        var section = file.ReadAtMost((header[0] - 1L) * Sector, LargestParameterSection);
        if (header.Length < Sector || section.Length < 4)
        {
            throw Error($"is a C3D file that ends within its header. Copy or export it again.");
        }

        _processor = Enum.IsDefined((C3dProcessor)section[3]) ? (C3dProcessor)section[3] : C3dProcessor.Intel;

        // The header's words, counted from 1: 2 is the points of a frame, 3 its analog values, 4 and 5 the first and last frame,
        // 9 the sector at which the data starts, and 10 the analog rows of a frame.
        int Word(int number) => _processor.Word(header.AsSpan(2 * (number - 1)));
        var parameters = new C3dParameters(section, _processor);

        var analogWords = Word(3);
        var countByHeader = Word(10) > 0 ? analogWords / Word(10) : 0;
        var count = (int)Math.Clamp(parameters.Number("ANALOG:USED", unsigned: true) ?? countByHeader, 0, ushort.MaxValue);
        if (count == 0 || analogWords == 0)
        {
            throw Error($"has no analog channels, so it holds no EMG. Export it again with the analog data.");
        }

        _floats = _processor.Float(header.AsSpan(12)) < 0;
        _pointBytes = Word(2) * 4 * ValueBytes;
        _rowBytes = count * ValueBytes;
        var dataSector = Word(9) > 1
            ? Word(9)
            : (long)Math.Clamp(parameters.Number("POINT:DATA_START", unsigned: true) ?? 0, 0, int.MaxValue);
        _dataStart = (dataSector - 1) * Sector;

        // The header's count of analog words has 16 bits, and wraps in a file with very long frames.
        // MotionMonitor puts the count of channels there, which the length of the file gives away.
        var spareBytes = file.Length - _dataStart - ((Word(5) - Word(4) + 1) * (_pointBytes + ((long)Word(10) * _rowBytes)));
        var countsChannels = analogWords == count && Word(10) > 1 && spareBytes is >= 0 and < 2 * Sector;
        _rowsPerFrame =
            (ushort)(count * Word(10)) == analogWords || countsChannels ? Word(10)
            : analogWords % count == 0 ? analogWords / count
            : 0;
        if (_rowsPerFrame == 0 || count > RecordingLimits.Channels || (long)count * _rowsPerFrame > 1 << 22)
        {
            throw Error(
                $"has a damaged header: {count} analog channels do not fit its {analogWords} analog values a frame. Export it again.");
        }

        _frames = CountFrames(parameters, Word(4), Word(5));

        // Without ANALOG:FORMAT, an offset near the middle of the 16-bit range is the sign of unsigned samples.
        _unsigned = parameters.Strings("ANALOG:FORMAT") is [{ Length: > 0 } format, ..]
            ? format.StartsWith("UNSIGNED", StringComparison.OrdinalIgnoreCase)
            : parameters.Numbers("ANALOG:OFFSET").Take(count).Any(offset => Math.Abs(offset) > 30_000);
        var generalScale = parameters.Number("ANALOG:GEN_SCALE") ?? 1;
        _offsets = Pad(parameters.Numbers("ANALOG:OFFSET", _unsigned), count, 0);
        _scales = [.. Pad(parameters.Numbers("ANALOG:SCALE"), count, 1).Select(scale => scale * generalScale)];

        var frameRate =
            parameters.Number("POINT:RATE") is { } stated && RecordingLimits.IsRate(stated) ? stated : _processor.Float(header.AsSpan(20));
        var rate = options.Rate ?? ChooseRate(parameters.Number("ANALOG:RATE") ?? 0, frameRate, options);
        Annotations = C3dEvents.Read(header, _processor, parameters, Math.Max(0, Word(4) - 1) / frameRate);
        Describe(StateChannels(parameters, count, rate));
    }

    public override string Format => "C3D";

    public override IReadOnlyList<Annotation> Annotations { get; }

    private int ValueBytes => _floats ? 4 : 2;

    private int FrameBytes => _pointBytes + (_rowsPerFrame * _rowBytes);

    /// <summary>The second byte is the format's key. Text can have a "P" there too, but no zeros in the counts that follow.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start is [> 0, 0x50, ..] && start[..Math.Min(start.Length, 64)].IndexOf("\0\0"u8) >= 0;

    public override IEnumerable<SampleBlock> Read(IReadOnlyList<int> channels)
    {
        var framesPerBlock = (int)Math.Clamp(RecordingLimits.BlockSamples * 4 / FrameBytes, 1, _frames);
        var bytes = new byte[framesPerBlock * FrameBytes];
        var block = new SampleBlock(channels.Count);
        for (long frame = 0; frame < _frames; frame += framesPerBlock)
        {
            var frames = (int)Math.Min(framesPerBlock, _frames - frame);
            File.Read(_dataStart + (frame * FrameBytes), bytes.AsSpan(0, frames * FrameBytes));
            for (var i = 0; i < channels.Count; i++)
            {
                Decode(bytes, channels[i], block.Resize(i, frames * _rowsPerFrame));
            }

            yield return block;
        }
    }

    private static T[] Pad<T>(List<T> values, int count, T missing) => [.. values.Concat(Enumerable.Repeat(missing, count)).Take(count)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decode(ReadOnlySpan<byte> frames, int channel, Span<float> samples)
    {
        var offset = _offsets[channel];
        var scale = _scales[channel];
        var at = channel * ValueBytes;
        for (var i = 0; i < samples.Length;)
        {
            at += _pointBytes;
            for (var row = 0; row < _rowsPerFrame; row++, i++, at += _rowBytes)
            {
                var bytes = frames[at..];
                double stored = _floats ? _processor.Float(bytes) : _unsigned ? _processor.Word(bytes) : (short)_processor.Word(bytes);
                var sample = (float)((stored - offset) * scale);
                samples[i] = float.IsFinite(sample) ? sample : float.NaN;
            }
        }
    }

    private long CountFrames(C3dParameters parameters, int first, int last)
    {
        var present = _dataStart < Sector ? 0 : (File.Length - _dataStart) / FrameBytes;
        if (present <= 0)
        {
            throw Error($"is a C3D file that ends before its first frame. Copy or export it again.");
        }

        // The header counts to 65,535. Programs record a longer length in any of three ways, or not at all.
        double? Field(string name) => parameters.Numbers(name, unsigned: true) is [var low, var high, ..] ? low + (65536 * high) : null;
        var trialEnd = Field("TRIAL:ACTUAL_END_FIELD");
        double?[] longCounts =
        [
            trialEnd > ushort.MaxValue ? trialEnd - (Field("TRIAL:ACTUAL_START_FIELD") ?? first) + 1 : null,
            parameters.Number("POINT:LONG_FRAMES"),
            parameters.Number("POINT:FRAMES", unsigned: true),
        ];
        bool FillsFile(double? frames) => frames <= present && (present - frames) * FrameBytes < 2 * Sector;

        // An editor that crops a trial may leave the original range in the header, and put the new count only in POINT:FRAMES.
        var pointFrames = longCounts[2];
        var isCropped = pointFrames is > 0 and < ushort.MaxValue && FillsFile(pointFrames) && !FillsFile(last - first + 1);
        var headerWrapped = last == ushort.MaxValue || last < first || present - (last - first + 1) > ushort.MaxValue;
        var stated = longCounts.Where((frames, i) => frames > (i == 0 ? 0 : ushort.MaxValue)).FirstOrDefault()
            ?? (isCropped ? pointFrames : null)
            ?? (headerWrapped ? FramesBeforePadding(present) : last - first + 1);
        if (stated > present)
        {
            Warn($"is cut short: it holds {present} of the {stated} frames that its header states. What is there was read.");
        }

        return (long)Math.Clamp(stated, 1, present);
    }

    private long FramesBeforePadding(long present)
    {
        var end = _dataStart + (present * FrameBytes);
        var tail = File.ReadAtMost(end - (Sector - 1), Sector - 1);
        return present - ((tail.Length - 1 - tail.AsSpan().LastIndexOfAnyExcept((byte)0)) / FrameBytes);
    }

    private double ChooseRate(double analogRate, double frameRate, RecordingOptions options)
    {
        // Through decimal, a float's 1925.93 stays 1925.93.
        static double Tidy(double rate) => (double)(decimal)(float)rate;

        var implied = frameRate * _rowsPerFrame;
        if (!RecordingLimits.IsRate(implied))
        {
            return RecordingLimits.IsRate(analogRate)
                ? Tidy(analogRate)
                : options.FallbackRate ?? throw Error($"states no usable sample rate. Pass --rate.");
        }

        if (Math.Abs(analogRate - implied) <= 1e-3 * implied)
        {
            return Tidy(analogRate);
        }

        if (analogRate > 0)
        {
            var frames = FormattableString.Invariant($"{_rowsPerFrame} samples a frame at {frameRate:G7} frames a second");
            Warn(
                $"contradicts itself on the sample rate: ANALOG:RATE is {analogRate:G7} Hz, but {frames} make {implied:G7} Hz,",
                "which was used. Pass --rate to choose.");
        }

        return Tidy(implied);
    }

    private StatedChannel[] StateChannels(C3dParameters parameters, int count, double rate)
    {
        var units = Pad(parameters.Strings("ANALOG:UNITS"), count, "");
        var descriptions = Pad(parameters.Strings("ANALOG:DESCRIPTIONS"), count, "");
        var plates = parameters.Number("FORCE_PLATFORM:USED") > 0 ? parameters.Numbers("FORCE_PLATFORM:CHANNEL") : [];
        StatedChannel State(string label, int i) => new(label, units[i], rate, _frames * _rowsPerFrame)
        {
            Description = descriptions[i],
            Kind = plates.Contains(i + 1) && !ChannelVocabulary.SaysEmg(label) ? ChannelKind.Other : null,
        };
        return [.. Pad(parameters.Strings("ANALOG:LABELS"), count, "").Select(State)];
    }
}
