namespace EmgCluster.Recordings.Edf;

/// <summary>What the annotation signals of an EDF+ file say: its annotations, and where time passes between records.</summary>
internal sealed class EdfTimeline
{
    private const int LongestList = 1 << 24;

    public EdfTimeline(SourceFile file, EdfHeader header, long recordCount)
    {
        var signals = header.Signals.Where(signal => signal.HoldsAnnotations).ToList();
        var halfSample =
            header.RecordSeconds / header.Signals.Where(signal => !signal.HoldsAnnotations).Max(signal => signal.SamplesPerRecord) / 2;
        var found = new List<Annotation>();
        double paused = 0;
        for (long record = 0; record < recordCount && signals.Count > 0; record++)
        {
            var start = header.Length + (record * header.RecordBytes);
            var clocks = signals.ConvertAll(signal =>
            {
                var bytes = file.ReadAtMost(start + signal.Offset, Math.Min(LongestList, signal.SamplesPerRecord * signal.SampleBytes));
                return EdfAnnotations.Read(bytes, found);
            });
            var clock = clocks[0];
            if (record == 0 && Math.Abs(clock) < 1e9)
            {
                StartSeconds = clock;
            }

            var late = clock - StartSeconds - (record * header.RecordSeconds);
            Overlaps |= late - paused < -header.RecordSeconds / 2;
            if (late - paused > halfSample && Pauses.Count <= RecordingLimits.Gaps)
            {
                paused = late;
                Pauses.Add((record, paused));
            }
        }

        Annotations =
        [
            .. found
                .Select(annotation => annotation with { StartSeconds = annotation.StartSeconds - StartSeconds })
                .OrderBy(annotation => annotation.StartSeconds),
        ];
    }

    /// <summary>How long after the header's whole second the first record starts.</summary>
    public double StartSeconds { get; }

    public IReadOnlyList<Annotation> Annotations { get; }

    /// <summary>Each record that follows a pause, with the length of all the pauses up to it.</summary>
    public List<(long Record, double TotalSeconds)> Pauses { get; } = [];

    /// <summary>Whether a record is stamped earlier than the end of the one before.</summary>
    public bool Overlaps { get; }
}
