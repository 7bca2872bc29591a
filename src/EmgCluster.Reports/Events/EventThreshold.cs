using System.Globalization;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;

namespace EmgCluster.Reports.Events;

/// <summary>An event wherever a channel, such as a force plate, a foot switch or a trigger, rises or falls through a level.</summary>
internal sealed record EventThreshold(string Label, string Channel, bool Rising, double Level)
{
    /// <summary>
    /// The channel must have been on the other side for this long, so that noise at the level makes one event and not many.
    /// </summary>
    private const double ArmingSeconds = 0.02;

    /// <summary>Reads <c>[LABEL=]CHANNEL&gt;LEVEL</c>, or the same with &lt;.</summary>
    /// <exception cref="RecordingException">The text has another form.</exception>
    public static EventThreshold Parse(string text)
    {
        var sign = text.LastIndexOfAny(['<', '>']);
        var equals = text.AsSpan(0, Math.Max(0, sign)).IndexOf('=');
        var channel = text[(equals + 1)..Math.Max(0, sign)].Trim();
        if (channel.Length == 0
            || !double.TryParse(text[(sign + 1)..], NumberStyles.Float, CultureInfo.InvariantCulture, out var level)
            || !double.IsFinite(level))
        {
            throw new RecordingException(
                $"--event-threshold cannot be '{text}'. Give a channel and a level in quotes, "
                + "as in \"Fz1>20\" or \"Right Foot Off=Fz1<20\".");
        }

        var label = equals > 0 ? text[..equals] : text[(equals + 1)..];
        return new EventThreshold(label.Trim(), channel, Rising: text[sign] == '>', level);
    }

    /// <exception cref="RecordingException">The recording has no such channel, or several.</exception>
    public List<TrialEvent> Find(Recording recording, List<string> notes)
    {
        using var selected = ChannelSelection.Select(recording, [Channel]);
        var rate = selected.Channels is [var only]
            ? only.Rate
            : throw new RecordingException($"\"{Channel}\" is several channels of {recording.Name}. Give each --event-threshold one.");
        List<TrialEvent> events = [];
        long position = 0;
        long armed = 0;
        foreach (var block in selected.ReadAll())
        {
            foreach (var sample in block[0])
            {
                var isPast = Rising ? sample > Level : sample < Level;
                if (isPast && armed >= Math.Max(1, ArmingSeconds * rate) && events.Count < RecordingLimits.Annotations)
                {
                    events.Add(new TrialEvent(position / rate, Label));
                }

                armed = isPast || float.IsNaN(sample) ? 0 : armed + 1;
                position++;
            }
        }

        if (events.Count == 0)
        {
            notes.Add(FormattableString.Invariant(
                $"\"{Channel}\" never {(Rising ? "rises" : "falls")} through {Level}. See its range with emg inspect."));
        }

        return events;
    }
}
