using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using EmgCluster.Cli.Shell;
using EmgCluster.Recordings;

namespace EmgCluster.Cli.Inspect;

/// <summary><c>emg inspect</c>: what a file holds.</summary>
internal sealed class InspectCommand : Command
{
    private const int AnnotationsShown = 20;

    private readonly Argument<string> _path = new("FILE") { Description = "A C3D, EDF, BDF, MATLAB, Excel, XDF or text recording." };
    private readonly Option<bool> _json = new("--json") { Description = "Print JSON." };
    private readonly Option<double?> _rate = FormatOptions.CreateRate();
    private readonly FormatOptions _format = new();

    public InspectCommand()
        : base("inspect", "List a recording's channels, and which of them are taken for EMG.")
    {
        Add(_path);
        Add(_json);
        Add(_rate);
        _format.AddTo(this);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private static string KindOf(ChannelInfo channel) => channel.Kind.ToString().ToLowerInvariant();

    private static List<int> OtherColumns(Recording recording) =>
        [.. Enumerable.Range(0, recording.AllColumns.Count).Skip(recording.Channels.Count)];

    private static void WriteText(TextWriter text, Recording recording, List<ChannelStatistics> channels)
    {
        var started = recording.StartedAt?.ToString("', recorded 'yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
        var counts = $"{Wording.Count(channels.Count, "channel")}, {recording.Channels.Count(c => c.IsEmg)} taken for EMG";
        text.WriteLine(Terminal.Safe($"{recording.Name}: {recording.Format}{started}, {counts}"));
        text.WriteLine();
        new PlainTable<(int Index, ChannelStatistics Item)>()
            .Number("#", "0", row => row.Index + 1)
            .Text("Name", row => row.Item.Channel.Name)
            .Text("Kind", row => KindOf(row.Item.Channel))
            .Text("Unit", row => row.Item.Channel.Unit)
            .Number("Rate (Hz)", "0.####", row => row.Item.Channel.Rate)
            .Number("Samples", "0", row => row.Item.Channel.SampleCount)
            .Number("Missing", "0", row => row.Item.MissingCount > 0 ? row.Item.MissingCount : null)
            .Number("Length (s)", "0.00", row => row.Item.Channel.Seconds)
            .Number("Mean", "G5", row => row.Item.Mean)
            .Number("RMS", "G5", row => row.Item.Rms)
            .Text("Muscle", row => recording.NoteOn(row.Index).Muscle)
            .Write(text, [.. channels.Index()]);
        if (ChannelSelection.LeftOut(recording) is { } leftOut)
        {
            text.WriteLine($"\nNot taken for EMG: {Terminal.Safe(leftOut)}.");
        }

        if (OtherColumns(recording) is { Count: > 0 } others)
        {
            text.WriteLine("\nOther columns:");
            new PlainTable<int>()
                .Number("#", "0", column => column + 1)
                .Text("Name", column => recording.AllColumns[column].Name)
                .Text("Unit", column => recording.AllColumns[column].Unit)
                .Text("Holds", column => recording.NoteOn(column).Grounds)
                .Write(text, others);
        }

        if (recording.Annotations is { Count: > 0 and var count } annotations)
        {
            var shown = count > AnnotationsShown ? $", of which the first {AnnotationsShown} (--json gives all)" : "";
            text.WriteLine($"\n{Wording.Count(count, "annotation")}{shown}:");
            new PlainTable<Annotation>()
                .Number("Start (s)", "0.000", a => a.StartSeconds)
                .Number("Duration (s)", "0.000", a => a.DurationSeconds)
                .Text("Text", a => a.Text)
                .Write(text, [.. annotations.Take(AnnotationsShown)]);
        }
    }

    private static void WriteJson(Stream output, Recording recording, List<ChannelStatistics> channels)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true });
        json.WriteStartObject();
        json.WriteString("format", recording.Format);
        json.WriteString("startedAt", recording.StartedAt?.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFF", CultureInfo.InvariantCulture));
        WriteNumber(json, "clockSeconds", recording.ClockSeconds);
        WriteObjects(json, "channels", channels.Index(), entry =>
        {
            var (index, statistics) = entry;
            var channel = statistics.Channel;
            json.WriteString("name", channel.Name);
            json.WriteString("unit", channel.Unit);
            json.WriteNumber("rate", channel.Rate);
            json.WriteNumber("sampleCount", channel.SampleCount);
            json.WriteBoolean("isEmg", channel.IsEmg);
            WriteNumber(json, "mean", statistics.Mean);
            WriteNumber(json, "rms", statistics.Rms);
            json.WriteString("kind", KindOf(channel));
            json.WriteNumber("missingCount", statistics.MissingCount);
            WriteNumber(json, "minimum", statistics.Minimum);
            WriteNumber(json, "maximum", statistics.Maximum);
            json.WriteString("whyNotEmg", recording.NoteOn(index).Grounds);
            json.WriteString("muscle", recording.NoteOn(index).Muscle);
        });
        WriteObjects(json, "otherColumns", OtherColumns(recording), column =>
        {
            json.WriteString("name", recording.AllColumns[column].Name);
            json.WriteString("unit", recording.AllColumns[column].Unit);
            json.WriteString("holds", recording.NoteOn(column).Grounds);
        });
        WriteObjects(json, "annotations", recording.Annotations, annotation =>
        {
            json.WriteNumber("startSeconds", annotation.StartSeconds);
            WriteNumber(json, "durationSeconds", annotation.DurationSeconds);
            json.WriteString("text", annotation.Text);
        });
        json.WriteStartArray("warnings");
        recording.Warnings.ToList().ForEach(json.WriteStringValue);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    private int Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var recording = Recording.Open(parsed.GetRequiredValue(_path), _format.Read(parsed) with { Rate = parsed.GetValue(_rate) });
        var channels = ChannelStatistics.Of(recording, cancellation);
        Terminal.Warn(recording.Warnings);
        using var output = Console.OpenStandardOutput();
        using var text = new StreamWriter(output);
        if (parsed.GetValue(_json))
        {
            WriteJson(output, recording, channels);
            text.WriteLine();
        }
        else
        {
            WriteText(text, recording, channels);
        }

        return ExitCode.Success;
    }
}
