using EmgCluster.Analysis;
using EmgCluster.Analysis.Lab;
using EmgCluster.Recordings;
using EmgCluster.Reports.Folders;
using EmgCluster.Reports.Html;
using EmgCluster.Reports.Validation;
using static System.FormattableString;

namespace EmgCluster.Reports.Lab;

/// <summary>One channel after the shared stage.</summary>
/// <param name="Repetitions">The contractions that count: as marked, or else as a session or <c>emg analyze</c> has them.</param>
/// <param name="Marked">A person's marks on it, measured; null if there are none.</param>
internal sealed record TrialChannel(
    LabChannel Facts, ProcessedSignal Signal, IReadOnlyList<Cycle> Repetitions, IReadOnlyList<Burst>? Marked);

/// <summary>A recording on its way through the stage that the laboratory commands share.</summary>
internal sealed class Trial
{
    /// <summary>Short channels share a pass over the file, up to this many samples in memory at once.</summary>
    private const long SamplesPerPass = 8_000_000;

    /// <summary>Three hours of 16 channels at 2 kHz fit, in about 3 GB.</summary>
    private const long MostSamples = 350_000_000;

    private readonly FileTask _task;
    private readonly TrialRecipe _recipe;
    private readonly Recording _selected;
    private readonly MarkSet? _marks;
    private readonly List<string> _marked = [];

    /// <exception cref="RecordingException">The recording has no such channel, or its events or marks make no sense.</exception>
    public Trial(FileTask task, TrialRecipe recipe)
    {
        _task = task;
        _recipe = recipe;
        _selected = ChannelSelection.Select(task.Recording, recipe.Channels);
        if (_selected.Channels.Sum(channel => channel.SampleCount) > MostSamples)
        {
            throw new RecordingException(
                Invariant($"{Name} has over {MostSamples:N0} samples, too many to filter both ways in memory. ")
                + "Choose fewer channels with --channel, or split it.");
        }

        Notes = [.. _selected.Warnings];
        Events = recipe.Events.Read(task, Notes);
        _marks = task.Marks ?? recipe.Marks?.For(task, Notes)?.For(task);
        Notes.AddRange(_marks?.Check(_selected.Channels) ?? []);
        Notes.AddRange(recipe.EnteredMvc.Keys.Except(ChannelNames.Append(""), StringComparer.OrdinalIgnoreCase)
            .Select(name => $"There is no channel \"{name}\", so the MVC given for it was not used. Check the name's spelling."));
    }

    public string Name => _task.Recording.Name;

    public IReadOnlyList<string> ChannelNames => [.. _selected.Channels.Select(channel => channel.Name)];

    public List<string> Notes { get; }

    public IReadOnlyList<TrialEvent> Events { get; }

    public bool DrawsPage => _task.DrawsPage;

    private string PercentUnit => _recipe.Normalisation == Normalisation.Mvc ? "%MVC" : $"%{EnumNames.Of(_recipe.Normalisation)}";

    /// <summary>Each channel's peak in a file of maximal efforts, through the same chain as the trials.</summary>
    public static IEnumerable<(ChannelInfo Channel, double? Peak)> Peaks(
        Recording efforts, TrialRecipe recipe, CancellationToken cancellation)
    {
        var plain = recipe with { Normalisation = Normalisation.None, Events = new(), Marks = null };
        var trial = new Trial(new FileTask(efforts, efforts.Name), plain);
        return trial._selected.Channels.Zip(trial.Channels(cancellation), (info, channel) => (info, channel.Signal.PeakAmplitude));
    }

    /// <summary>Reads and processes the channels a few at a time, so that a caller who keeps none needs the memory of few.</summary>
    public IEnumerable<TrialChannel> Channels(CancellationToken cancellation)
    {
        var perPass = (int)Math.Max(1, SamplesPerPass / Math.Max(1, _selected.Channels.Max(channel => channel.SampleCount)));
        foreach (var group in Enumerable.Range(0, _selected.Channels.Count).Chunk(perPass))
        {
            foreach (var (index, samples) in group.Zip(Read(group, cancellation)))
            {
                var info = _selected.Channels[index];
                yield return RecordingAnalyzer.Naming(info, () => Process(info, samples, cancellation));
            }
        }
    }

    /// <summary>What every report of this trial has. Call it last, when the notes are whole.</summary>
    /// <param name="methods">What the command did after the shared stage.</param>
    public LabReport Facts(IReadOnlyList<LabChannel> channels, LabSettings settings, string methods)
    {
        var marked = _marked.Count > 0
            ? $" The bursts of {Wording.Count(_marked.Count, "channel")} were a reviewer's corrected marks."
            : "";
        var bad = channels.Where(channel => channel.IsBad).Select(channel =>
            $"The signal of \"{channel.Name}\" is bad ({Figures.Words(channel.Quality!)}), so do not rely on its figures.");
        return new LabReport
        {
            Settings =
                settings with { Chain = _recipe.Chain, MaskArtifacts = _recipe.MaskArtifacts, Normalisation = _recipe.Normalisation },
            Methods = $"{ChainMethods.Describe(_recipe, channels)} {methods}{marked}".TrimEnd(),
            Notes = [.. Notes.Concat(bad).Distinct()],
            Marks = _marked.Count > 0 ? new LabMarks(_marks!.Source, _marks.Author, _marked) : null,
            Events = Events,
        };
    }

    private static ChannelReport? Survey(ChannelInfo info, float[] samples, bool isEnvelope, CancellationToken cancellation)
    {
        try
        {
            var alone = new MemoryRecording([(info, samples)]);
            var settings = new AnalysisSettings { InputIsEnvelope = isEnvelope, InputIsRaw = !isEnvelope };
            return RecordingAnalyzer.Analyze(alone, settings, ["1"], null, cancellation).Channels[0];
        }
        catch (AnalysisException)
        {
            // The channel's rate is beyond what the live chain takes. The zero-phase chain takes any, so the trial goes on unsurveyed.
            return null;
        }
    }

    private float[][] Read(int[] group, CancellationToken cancellation)
    {
        var samples = Array.ConvertAll(group, index => new float[_selected.Channels[index].SampleCount]);
        var filled = new int[group.Length];
        foreach (var block in _selected.Read(group))
        {
            cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < group.Length; i++)
            {
                block[i].CopyTo(samples[i].AsSpan(filled[i]));
                filled[i] += block[i].Length;
            }
        }

        return samples;
    }

    private TrialChannel Process(ChannelInfo info, float[] samples, CancellationToken cancellation)
    {
        var isEnvelope = _recipe.Chain.InputIsEnvelope || (info.Kind == ChannelKind.Envelope && !_recipe.InputIsRaw);
        var survey = Survey(info, samples, isEnvelope, cancellation);
        var masked = _recipe.MaskArtifacts
            ? survey?.Artifacts.Where(a => a.Kind is ArtifactKind.Dropout or ArtifactKind.Flat or ArtifactKind.Spike)
            : null;
        foreach (var artifact in masked ?? [])
        {
            int Index(double seconds) => (int)Math.Clamp(Math.Round(seconds * info.Rate), 0, samples.Length);

            samples.AsSpan(Index(artifact.StartSeconds)..Index(artifact.EndSeconds)).Fill(float.NaN);
        }

        var signal = ProcessedSignal.Of(samples, info.Rate, _recipe.Chain with { InputIsEnvelope = isEnvelope });
        var reference = Reference(info, signal);
        signal = reference is { } amplitude ? signal.AsPercentOf(amplitude) : signal;
        var facts = new LabChannel
        {
            Name = info.Name,
            Unit = reference is null ? info.Unit : PercentUnit,
            Rate = info.Rate,
            SampleCount = info.SampleCount,
            Reference = reference,
            Passband = isEnvelope ? null : signal.Passband,
            MainsHz = signal.MainsHz,
            Quality = survey?.Quality.Quality,
            Trace = DrawsPage ? ChannelTrace.Of(info, signal) : null,
        };
        var marked = _marks?.On(info)?.Where(mark => mark.Minor != true)
            .Select(mark => Burst.Of(signal, mark.StartSeconds, mark.EndSeconds)).ToList();
        if (marked is not null)
        {
            _marked.Add(info.Name);
        }

        var repetitions = marked?.Select(mark => new Cycle(mark.StartSeconds, mark.EndSeconds))
            ?? _task.Counted?.On(info)?.Select(mark => new Cycle(mark.StartSeconds, mark.EndSeconds))
            ?? survey?.Contractions.Where(found => found.IsCounted).Select(found => new Cycle(found.StartSeconds, found.EndSeconds));
        return new TrialChannel(facts, signal, [.. repetitions ?? []], marked);
    }

    private double? Reference(ChannelInfo info, ProcessedSignal signal)
    {
        var measured = _task.Mvc ?? _recipe.MeasuredMvc;
        var reference = _recipe.Normalisation switch
        {
            Normalisation.Peak => signal.PeakAmplitude,
            Normalisation.Mean => signal.MeanAmplitude,
            Normalisation.Mvc when _recipe.EnteredMvc.TryGetValue(info.Name, out var own) => own,
            Normalisation.Mvc when _recipe.EnteredMvc.TryGetValue("", out var common) => common,
            Normalisation.Mvc => measured?.Of(info, Notes),
            _ => null,
        };
        var isExplained = _recipe.Normalisation == Normalisation.None
            || (_recipe.Normalisation == Normalisation.Mvc && measured is not null);
        if (reference is not > 0 && !isExplained)
        {
            Notes.Add($"\"{info.Name}\" has no {(_recipe.Normalisation == Normalisation.Mvc ? "MVC" : "signal")} to be normalised to, "
                + "so it stays in its own unit.");
        }

        return reference > 0 ? reference : null;
    }
}
