using EmgCluster.Recordings.Channels;

namespace EmgCluster.Recordings.Text;

/// <summary>Tells the columns that say when a row was taken from those that hold signals.</summary>
internal static class TimeColumns
{
    private static readonly string[] TimeWords =
    [
        .. "time times timestamp timestamps stamp elapsed clock datetime".Split(' '),
        .. "zeit tiempo temps tempo tijd zaman czas čas время 时间 時間 시간".Split(' '),
    ];
    private static readonly string[] TimeLetters = ["t", "x", "ts"];
    private static readonly string[] CounterWords = "index idx sample samples seq nseq counter frame n no nr unnamed".Split(' ');

    public static void Mark(TextLayout layout)
    {
        var columns = layout.Columns.FindAll(column => column.Role == ColumnRole.Channel);
        foreach (var column in columns)
        {
            var words = ChannelNames.Words(column.Name);
            column.UnitSeconds = column.HoldsStamps
                ? 1
                : UnixUnit(column)
                    ?? words.Prepend(column.Unit?.ToLowerInvariant()).Select(UnitSeconds).FirstOrDefault(unit => unit is not null);
            if (IsTime(column, words, isFirst: columns.Find(c => c.Role != ColumnRole.Counter) == column && layout.Columns.Count > 1))
            {
                column.Role = ColumnRole.Time;
            }
            else if (column == columns[0]
                && columns.Count > 1
                && (words.Count == 0 || words.Exists(CounterWords.Contains))
                && Counts(column.Sample))
            {
                column.Role = ColumnRole.Counter;
                column.Kind = ChannelKind.Other;
            }
        }
    }

    private static bool IsTime(TextColumn column, List<string> words, bool isFirst)
    {
        if (column.HoldsStamps || UnixUnit(column) is not null)
        {
            return true;
        }

        if (words is [] || (words is ["x"] or ["t"] && column.UnitSeconds is null))
        {
            return isFirst && (words is [] ? Ticks(column.Sample) : Advances(column.Sample) && !Counts(column.Sample));
        }

        // Coarse stamps may stand still for all of the first rows, but so may a sensor that starts with zeros.
        // Only a plain name settles that.
        var saysTime = words.Exists(TimeWords.Contains) || column.Name.Contains("timestamp", StringComparison.OrdinalIgnoreCase);
        var hasTimeUnit = column.UnitSeconds is not null
            && (column.Unit is not null || words.Count == 1 || words.Exists(TimeLetters.Contains));
        var saysMuscle = ChannelVocabulary.SaysEmg(column.Name) || ChannelVocabulary.SaysMuscle(column.Name);
        if ((saysTime && !saysMuscle) || (hasTimeUnit && (saysTime || column.Unit is not null)))
        {
            return Rises(column.Sample) || column.Sample.Count == 0;
        }

        return (saysTime || hasTimeUnit || words is ["ts"]) && Advances(column.Sample);
    }

    /// <summary>It rises, and not only at the end of a run of one value.</summary>
    private static bool Advances(List<double> values) =>
        Rises(values) && values[^1] > values[0] && (values.Count < 8 || values[values.Count * 3 / 4] > values[0]);

    // Jitter and a restart may take it back a little, but a signal goes down as often as up.
    private static bool Rises(List<double> values)
    {
        var lag = Math.Clamp(values.Count / 16, 1, 8);
        return values.Count > 0
            && Enumerable.Range(0, Math.Max(0, values.Count - lag)).Count(i => values[i + lag] < values[i]) * 8 <= values.Count;
    }

    // Without a name, a column passes for seconds only if it climbs in a straight line, in steps that a sample rate could have.
    public static bool Ticks(List<double> values)
    {
        if (values.Count < 3)
        {
            return false;
        }

        var steps = Steps(values);
        var median = steps.Order().ElementAt(steps.Length / 2);
        var mean = steps.Average();
        return median > 0
            ? median < 0.9 && steps.Count(step => step >= 0 && step <= 2.1 * median) >= 0.95 * steps.Length
            : mean is > 0 and < 0.002 && steps.All(step => step >= 0) && steps.Count(step => step > 0) >= 10;
    }

    private static bool Counts(List<double> values) =>
        values.Count > 2
        && Steps(values) is var steps
        && Math.Max(steps.Count(step => step == 1), steps.Count(step => step == 2)) >= 0.8 * steps.Length;

    private static double[] Steps(List<double> values) => [.. values.Zip(values.Skip(1), (a, b) => b - a)];

    /// <summary>The unit of a column that counts seconds, or thousandths of them and so on, since 1970: from 2001 to 2096.</summary>
    private static double? UnixUnit(TextColumn column)
    {
        if (column.Sample is not [>= 1e9 and var first, .., var last] || last < first || !Rises(column.Sample))
        {
            return null;
        }

        var unit = Math.Pow(1000, -Math.Floor(Math.Log(first / 0.99e9, 1000)));
        return first * unit < 4e9 && (last - first) * unit < 3600 ? unit : null;
    }

    private static double? UnitSeconds(string? word) => word switch
    {
        "s" or "с" or "sec" or "secs" or "second" or "seconds" => 1,
        "ms" or "мс" or "msec" or "msecs" or "millis" or "millisec" or "millisecs" or "millisecond" or "milliseconds" => 1e-3,
        "us" or "µs" or "μs" or "usec" or "micros" or "microsecond" or "microseconds" => 1e-6,
        "ns" or "nanos" or "nanoseconds" => 1e-9,
        "min" or "minutes" => 60,
        _ => null,
    };
}
