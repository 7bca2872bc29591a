using System.Globalization;

namespace EmgCluster.Reports.Plots;

/// <summary>An axis of a <see cref="Chart"/>. An end that is left null follows the data.</summary>
internal sealed record Axis(string Label, double? Minimum = null, double? Maximum = null)
{
    /// <summary>Puts ticks on whole numbers only, as for a count.</summary>
    public bool Whole { get; init; }

    /// <summary>What the values are multiplied by to be in the label's unit.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Words in place of numbers, as for muscles or conditions.</summary>
    public IReadOnlyList<(double Value, string Text)>? Names { get; init; }

    /// <summary>An axis with a place for each name, at 0, 1, 2 and so on.</summary>
    public static Axis Of(string label, IReadOnlyList<string> names) =>
        new(label, -0.5, names.Count - 0.5) { Names = [.. names.Select((name, i) => ((double)i, name))] };

    /// <summary>The range to draw for these values, with a little room at the ends that follow them.</summary>
    public (double Low, double High) Range(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty(Minimum ?? 0).ToList();
        var low = Minimum ?? finite.Min();
        var high = Maximum ?? finite.Max();
        var room = high > low ? 0.05 * (high - low) : Math.Max(Math.Abs(low) / 10, low == 0 ? 1 : 0);
        low = Minimum ?? (low - room);
        high = Maximum ?? (high + room);
        return (low, high > low ? high : low + Math.Max(room, Math.Abs(low) * 1e-6));
    }

    /// <summary>About <paramref name="count"/> round values in the range: multiples of 1, 2 or 5 times a power of ten.</summary>
    public IEnumerable<(double Value, string Text)> Ticks(double low, double high, int count) =>
        Names ?? RoundTicks(low * Factor, high * Factor, count).Select(tick => (tick.Value / Factor, tick.Text));

    private IEnumerable<(double Value, string Text)> RoundTicks(double low, double high, int count)
    {
        var rough = (high - low) / count;
        var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = Math.Max(Whole ? 1 : 0, power * (rough / power) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 });
        var format = step is < 1e-5 or > 1e6 ? "0.####E0" : "0.#####";
        return Enumerable.Range(0, 3 * count)
            .Select(i => (Math.Ceiling(low / step) + i) * step)
            .TakeWhile(value => value <= high + (step / 1e6))
            .Select(value => (value, value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture)));
    }
}
