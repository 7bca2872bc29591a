using EmgCluster.Gateway.Sources.Live;
using static System.FormattableString;

namespace EmgCluster.Gateway.Sources.Trigno;

/// <summary>One EMG channel of a sensor.</summary>
/// <param name="Slot">Its place, from 0, among the 16 values of each sample on the data port.</param>
internal sealed record TrignoChannel(int Sensor, int Slot, string Name);

/// <summary>Finds where each sensor's EMG is on the data port. A sensor of several channels moves those behind it.</summary>
internal static class TrignoSensors
{
    public const int Slots = 16;

    /// <summary>The stream's rate and a sensor's own count as the same within this fraction.</summary>
    private const double RateTolerance = 0.01;

    /// <param name="choices">The sensors to publish. With none, those that are paired.</param>
    /// <exception cref="IOException">There is nothing to publish, or it is not certain which values are a sensor's.</exception>
    public static List<TrignoChannel> Find(TrignoControl control, IReadOnlyList<ChannelChoice> choices)
    {
        var paired = Enumerable.Range(1, Slots)
            .Where(number => control.Ask(Invariant($"SENSOR {number} PAIRED?")) == "YES")
            .ToDictionary(number => number, number => Place.Ask(control, number));

        // A utility from before sensors of several channels does not know the queries, and puts each sensor at its number.
        var statesPlaces = paired.Values.Any(place => place.Start is not null);
        var channels = new List<TrignoChannel>();
        foreach (var sensor in choices.Count > 0 ? choices : [.. paired.Keys.Select(number => new ChannelChoice(number))])
        {
            var place = statesPlaces ? paired.GetValueOrDefault(sensor.Number) : new Place(sensor.Number, 1);
            if (place is null || (place.Count == 0 && choices.Count > 0))
            {
                throw new IOException(
                    Invariant($"sensor {sensor.Number} {(place is null ? "is not paired" : "has no EMG channel in its mode")}"));
            }

            channels.AddRange(ChannelsOf(sensor, place));
        }

        if (channels.GroupBy(channel => channel.Slot).FirstOrDefault(slot => slot.Count() > 1) is { } shared)
        {
            throw new IOException(
                Invariant($"it puts sensors {shared.First().Sensor} and {shared.Last().Sensor} in the same place: pair them again"));
        }

        return channels.Count > 0 ? channels : throw new IOException("no EMG sensor is paired: pair one, or choose with --channel");
    }

    /// <summary>A sentence for each sensor that says that it samples at another rate than the data port's.</summary>
    public static List<string> RateWarnings(TrignoControl control, IEnumerable<TrignoChannel> channels, double rateHz)
    {
        var warnings = new List<string>();
        foreach (var sensor in channels.Select(channel => channel.Sensor).Distinct())
        {
            if (control.AskNumber(Invariant($"SENSOR {sensor} CHANNEL 1 RATE?")) is > 0 and var own
                && Math.Abs((own / rateHz) - 1) > RateTolerance)
            {
                warnings.Add(
                    Invariant($"Sensor {sensor} samples at {own:0.##} Hz, but its stream is at {rateHz:0.##} Hz. ")
                    + "Its times and frequencies are right only if the utility resamples it: "
                    + "turn upsampling on, or give all sensors one mode.");
            }
        }

        return warnings;
    }

    private static IEnumerable<TrignoChannel> ChannelsOf(ChannelChoice sensor, Place place)
    {
        if (place.Count == 0)
        {
            return [];
        }

        if (place.Start is not { } start || start < 1 || place.Count < 0 || place.Count > Slots - start + 1)
        {
            throw new IOException(Invariant($"it gives sensor {sensor.Number} no place among its {Slots} EMG channels: pair it again"));
        }

        var name = sensor.Name ?? Invariant($"Sensor {sensor.Number}");
        var names = place.Count == 1 ? [name] : name.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string NameOf(int i) => names.Length == place.Count ? names[i] : Invariant($"{name}.{i + 1}");
        return Enumerable.Range(0, place.Count).Select(i => new TrignoChannel(sensor.Number, start - 1 + i, NameOf(i)));
    }

    /// <param name="Start">Counted from 1. Null if the utility does not say.</param>
    private sealed record Place(int? Start, int Count)
    {
        public static Place Ask(TrignoControl control, int sensor) => new(
            (int?)control.AskNumber(Invariant($"SENSOR {sensor} STARTINDEX?")),
            (int?)control.AskNumber(Invariant($"SENSOR {sensor} EMGCHANNELCOUNT?")) ?? 1);
    }
}
