using EmgCluster.Recordings.Text.Timing;

namespace EmgCluster.Recordings.Text;

/// <summary>
/// Settles each column's rate from what the user says, what the file states and what its time column shows, in that order.
/// </summary>
internal sealed class TextRates(TextLayout layout, TextScan scan, RecordingOptions options, Action<FormattableString> warn)
{
    /// <summary>No EMG is sampled this slowly, so a time column without a unit that implies it is not in seconds.</summary>
    public const double SlowestRate = 15;

    /// <summary>Exact stamps that are further than this part from a stated rate overrule it.</summary>
    public const double Tolerance = 0.05;

    /// <summary>Stamps of arrival may be this far from the rate of a short recording.</summary>
    private const double MostUnevenRatio = 1.5;

    /// <summary>Uneven stamps that show a rate within this fraction of one that the device can have mean that rate.</summary>
    private const double DeviceRateTolerance = 0.02;

    public double Of(TextColumn column)
    {
        if (options.Rate is { } given)
        {
            return given;
        }

        var clock = scan.ClockOf(column);
        if ((column.Rate ?? layout.Rate) is { } stated)
        {
            return column.Rate is null ? Check(stated, clock) : stated;
        }

        var shown =
            clock is null ? null
            : clock.Column.UnitSeconds is { } unit ? Measure(clock, unit)
            : GuessUnit(clock);
        if (clock is { Pattern.IsExact: false } && shown is { } measured)
        {
            shown = layout.DeviceRates.FirstOrDefault(rate => Math.Abs((measured / rate) - 1) < DeviceRateTolerance, measured);
        }

        var lack = layout.Columns.Exists(other => other.Role == ColumnRole.Time)
            ? "states no sample rate, and its time column is too short or too coarse to show one"
            : "has no time column and states no sample rate";
        return shown ?? Named(column) ?? options.FallbackRate ?? throw new RecordingException($"{layout.FileName} {lack}. Pass --rate.");
    }

    private double Check(double stated, TimeAxis? clock)
    {
        if (clock is { Pattern.IsExact: true })
        {
            return Reconcile(stated, clock);
        }

        if (clock?.Column.UnitSeconds is { } unit && Measure(clock, unit) is { } shown
            && Math.Abs(Math.Log(shown / stated)) > Math.Log(MostUnevenRatio))
        {
            const string Cure = "Pass --rate to choose.";
            warn($"states a rate of {stated} Hz, which was used, but its uneven time column shows about {shown:0} Hz. {Cure}");
        }
        else if (layout is { Format: TextLayout.PlainFormat, StatedRate.Doubt: { } doubt })
        {
            warn(doubt);
        }

        return stated;
    }

    /// <summary>
    /// The rate in the column's heading, or in another's of the same length.
    /// All must make their columns last equally long.
    /// </summary>
    private double? Named(TextColumn column)
    {
        var named = layout.Columns.FindAll(other => other.NamedRate is not null);
        var seconds = named.ConvertAll(other => scan.Length(other) / other.NamedRate!.Value);
        if (named.Count == 0 || seconds.Min() < 0.9 * seconds.Max())
        {
            return null;
        }

        return column.NamedRate ?? named.Find(other => scan.Length(other) == scan.Length(column))?.NamedRate;
    }

    private double Reconcile(double stated, TimeAxis clock)
    {
        double[] units = clock.Column.UnitSeconds is { } known ? [known] : [1, 1e-3, 1e-6, 1 / stated];
        if (units.Any(unit => Math.Abs(Measure(clock, unit) / stated - 1 ?? 0) < Tolerance)
            || Measure(clock, units[0]) is not (>= SlowestRate and var shown))
        {
            return stated;
        }

        warn($"states a rate of {stated} Hz, but its time column shows {shown} Hz, which was used. Pass --rate to choose.");
        return shown;
    }

    private double? GuessUnit(TimeAxis clock)
    {
        if (Measure(clock, 1) is >= SlowestRate and var inSeconds)
        {
            return inSeconds;
        }

        var (unit, name) = 1e3 / clock.Period >= SlowestRate ? (1e-3, "milliseconds") : (1e-6, "microseconds");
        if (options.FallbackRate is not null || Measure(clock, unit) is not (>= SlowestRate and var rate))
        {
            return null;
        }

        warn($"does not give the unit of its time column. It was taken as {name}, which makes {rate} Hz. Pass --rate if that is wrong.");
        return rate;
    }

    // The clock's period is that of the rows it saw. Lost rows that only a counter showed took their share of the time too.
    private double? Measure(TimeAxis clock, double unitSeconds)
    {
        var unseen = clock == scan.Clock
            ? (scan.Rows + scan.Gaps.Sum(gap => (double)gap.Missing)) / (scan.Rows + clock.Gaps.Sum(gap => (double)gap.Missing))
            : 1;
        return unseen / (clock.Period * unitSeconds) is { } rate && RecordingLimits.IsRate(rate) ? clock.Tidy(rate) : null;
    }
}
