using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EmgCluster.Recordings.Edf;

/// <summary>
/// All that must be settled before the first byte of an EDF+ file is written: the length of a record, and each channel's range.
/// </summary>
internal sealed class EdfPlan
{
    /// <summary>The format advises records of at most 61,440 bytes. Some of that is left for annotations.</summary>
    private const int AdvisedSampleBytes = 60_000;
    private const int MarkedGaps = 1_000;

    private readonly Dictionary<int, EdfSignal> _signals;

    public EdfPlan(Recording recording, int sampleBytes, EdfOptions options, CancellationToken cancellation)
    {
        var indices = Enumerable.Range(0, recording.Channels.Count).Where(i => recording.Channels[i].Rate > 0).ToList();
        var channels = indices.ConvertAll(i => recording.Channels[i]);
        var fitsHeader = channels.Count is > 0 and < RecordingLimits.Channels - 1;
        if (!fitsHeader || ChooseRecordSeconds(channels.ConvertAll(c => c.Rate), sampleBytes) is not { } seconds)
        {
            throw new RecordingException(
                $"{recording.Name} has no channels, too many, or rates too far apart for one EDF file. "
                + "Export it as CSV, or fewer channels at a time.");
        }

        var surveys = channels.ConvertAll(channel => new Survey(channel));
        foreach (var block in recording.Read(indices))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < surveys.Count; i++)
            {
                surveys[i].Add(block[i]);
            }
        }

        var labels = EdfLabels.Distinct(indices.Select(i => options.Labels.ElementAtOrDefault(i) ?? recording.Channels[i].Name));
        var signals = surveys.Zip(labels, (survey, label) => survey.ToSignal(label, seconds, sampleBytes)).ToList();
        var records = Math.Max(1, channels.Zip(signals, (c, s) => (c.SampleCount + s.SamplesPerRecord - 1) / s.SamplesPerRecord).Max());
        Annotations = new EdfAnnotations(recording.Annotations.Union(surveys.SelectMany(survey => survey.Gaps())), records);
        var family = sampleBytes == 2 ? "EDF" : "BDF";
        signals.Add(new EdfSignal($"{family} Annotations", (Annotations.BytesPerRecord / sampleBytes) + 1, sampleBytes));
        Header = EdfHeader.Of(sampleBytes, signals) with
        {
            Variant = $"{family}+C",
            PatientCode = options.PatientCode,
            StartedAt = recording.StartedAt,
            RecordCount = records,
            RecordSeconds = seconds,
        };
        _signals = indices.Zip(Header.Signals).ToDictionary();
    }

    public EdfHeader Header { get; }

    public EdfAnnotations Annotations { get; }

    public EdfSignal SignalOf(int channel) => _signals[channel];

    // A rate is a whole number of samples over a duration of eight characters. 1925.93 Hz needs a search for a pair that comes close.
    private static double? ChooseRecordSeconds(List<double> rates, int sampleBytes)
    {
        var distinct = rates.Distinct().ToArray();
        double Error(double seconds) => distinct.Max(rate => Math.Abs((Math.Round(rate * seconds) / (rate * seconds)) - 1));

        var advised = Math.Min(2, AdvisedSampleBytes / (rates.Sum() * sampleBytes));
        foreach (var (longest, tolerance) in new[] { (advised, 1e-6), (Math.Min(9, 100 * advised), 1e-2) })
        {
            double[] round = [1, 0.5, 0.25, 0.2, 0.125, 0.1, 0.05];
            var fitted = Enumerable.Range(1, (int)(longest * distinct.Max()))
                .Select(count => Math.Round(count / distinct.Max(), 6))
                .Reverse()
                .TakeWhile(seconds => seconds > longest / 10);
            var best = round
                .Where(seconds => seconds <= longest)
                .Concat(fitted)
                .DefaultIfEmpty(1)
                .MinBy(seconds => Math.Max(Error(seconds), 1e-12));
            if (Error(best) <= tolerance)
            {
                return best;
            }
        }

        return null;
    }

    /// <summary>A channel's range, mean and gaps.</summary>
    private sealed class Survey(ChannelInfo channel)
    {
        private readonly List<(long Start, long End)> _gaps = [];
        private float _minimum = float.PositiveInfinity;
        private float _maximum = float.NegativeInfinity;
        private bool _hasFractions;
        private double _sum;
        private long _present;
        private long _position;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<float> samples)
        {
            foreach (var sample in samples[AddLanes(samples)..])
            {
                if (float.IsFinite(sample))
                {
                    _minimum = sample < _minimum ? sample : _minimum;
                    _maximum = sample > _maximum ? sample : _maximum;
                    _hasFractions |= sample != MathF.Floor(sample);
                    _sum += sample;
                    _present++;
                }
                else if (_gaps.Count > 0 && _gaps[^1].End == _position)
                {
                    _gaps[^1] = (_gaps[^1].Start, _position + 1);
                }
                else if (_gaps.Count < MarkedGaps)
                {
                    _gaps.Add((_position, _position + 1));
                }

                _position++;
            }
        }

        /// <summary>For other programs. MNE leaves out any span whose annotation starts with BAD.</summary>
        public IEnumerable<Annotation> Gaps() =>
            _gaps.Select(gap => new Annotation(
                Math.Round(gap.Start / channel.Rate, 7),
                Math.Round((gap.End - gap.Start) / channel.Rate, 7),
                "BAD lost samples"));

        public EdfSignal ToSignal(string label, double recordSeconds, int sampleBytes)
        {
            double top = -1 - EdfSignal.Lowest(sampleBytes);
            var (low, high) = _present > 0 ? (_minimum, _maximum) : (-1d, 1d);
            var minimum = EdfNumbers.RoundOutward(low, -1);
            var maximum = EdfNumbers.RoundOutward(high - low > 1e-27 ? high : low + Math.Max(1, Math.Abs(low)), 1);
            var mean = _present > 0 ? _sum / _present : 0;
            var hasGaps = _gaps.Count > 0;

            // Whole numbers, such as ADC counts, keep a step of one and so lose nothing. Half steps leave a number free to mark the gaps.
            var isWhole = _present > 0 && !_hasFractions && double.IsInteger(minimum) && double.IsInteger(maximum);
            var stepsPerCount = hasGaps && maximum - minimum <= top ? 2 : 1;
            var steps = isWhole ? Math.Min((maximum - minimum) * stepsPerCount, 2 * top) : 2 * top;
            var signal = new EdfSignal(label, (int)Math.Round(channel.Rate * recordSeconds), sampleBytes)
            {
                Physical = (minimum, maximum),
                Digital = (-top, steps - top),
            };

            // The filler is one step off the mean, which is the commonest value of a quiet signal.
            var filler = (int)Math.Min(Math.Round(signal.Place(isWhole ? Math.Round(mean) : mean)) + 1, signal.Digital.Maximum - 1);
            var extension = new EdfExtension(channel.Rate, channel.SampleCount, channel.Name, channel.Unit ?? "", channel.IsEmg)
            {
                LostCode = hasGaps ? filler : null,
            };
            return extension.ApplyTo(signal with { Filler = filler, ReservesFiller = hasGaps });
        }

        /// <summary>Does <see cref="Add"/>'s work for whole vectors, up to the first with a lost sample.</summary>
        /// <returns>How many samples that covers.</returns>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int AddLanes(ReadOnlySpan<float> samples)
        {
            var least = new Vector<float>(float.PositiveInfinity);
            var most = new Vector<float>(float.NegativeInfinity);
            var sums = Vector<double>.Zero;
            var done = 0;
            foreach (var part in MemoryMarshal.Cast<float, Vector<float>>(samples))
            {
                if (!Vector.AllWhereAllBitsSet(Vector.IsFinite(part)))
                {
                    break;
                }

                least = Vector.MinNative(least, part);
                most = Vector.MaxNative(most, part);
                sums += Vector.WidenLower(part) + Vector.WidenUpper(part);
                _hasFractions = _hasFractions || part != Vector.Floor(part);
                done += Vector<float>.Count;
            }

            for (var lane = 0; lane < Vector<float>.Count; lane++)
            {
                _minimum = least[lane] < _minimum ? least[lane] : _minimum;
                _maximum = most[lane] > _maximum ? most[lane] : _maximum;
            }

            _sum += Vector.Sum(sums);
            _present += done;
            _position += done;
            return done;
        }
    }
}
