using System.Text;

namespace EmgCluster.Recordings.Tests.C3d;

public sealed class C3dRecordingTests : IDisposable
{
    private readonly Files _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(C3dFile.Intel, false, 2)]
    [InlineData(C3dFile.Intel, true, 0)]
    [InlineData(C3dFile.Dec, false, 0)]
    [InlineData(C3dFile.Dec, true, 2)]
    [InlineData(C3dFile.Mips, false, 2)]
    [InlineData(C3dFile.Mips, true, 2)]
    public void Every_encoding_gives_the_stored_value_less_the_offset_times_both_scales(int processor, bool floats, int points)
    {
        var file = new C3dFile(2, 30) { Processor = processor, Floats = floats, Points = points }.Words("ANALOG:OFFSET", 0, -7).Reals("ANALOG:SCALE", 1, 0.25f).Reals("ANALOG:GEN_SCALE", 2);

        var recording = _files.Open(file.ToBytes());

        Assert.Equal(("C3D", 1000), (recording.Format, recording.Channels[1].Rate));
        Assert.Equal(Enumerable.Range(0, 300).Select(i => (file.Stored(1, i) + 7) * 0.5f), recording.ReadChannel(1));
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData("UNSIGNED", false)]
    [InlineData("UNSIGNED", true)]
    [InlineData(null, false)]
    public void Unsigned_samples_swing_about_their_offset(string? format, bool floats)
    {
        var file = new C3dFile(1, 1, 4) { Floats = floats, Stored = (_, i) => 32766 + i }.Words("ANALOG:OFFSET", 32768);

        Assert.Equal([-2, -1, 0, 1], _files.Open((format is null ? file : file.Texts("ANALOG:FORMAT", format)).ToBytes()).ReadChannel(0));
    }

    [Theory]
    [InlineData("POINT:LONG_FRAMES")]
    [InlineData("POINT:FRAMES")]
    [InlineData("TRIAL:ACTUAL_END_FIELD")]
    [InlineData(null)]
    public void More_frames_than_the_header_can_count_are_all_read(string? parameter)
    {
        var file = new C3dFile(1, 70_001, 1) { Points = 0, Stored = (_, i) => 1 + (i % 100) };
        _ = parameter switch { null => file, ['T', ..] => file.Words(parameter, 70_001 - 65_536, 1), _ => file.Reals(parameter, 70_001) };

        Assert.Equal(70_001, _files.Open(file.ToBytes()).ReadChannel(0).Length);
    }

    [Fact]
    public void Cropped_trial_whose_header_keeps_the_old_range_is_whole()
    {
        var recording = _files.Open(new C3dFile(2, 100) { HeaderLastFrame = 400 }.Words("POINT:FRAMES", 100).ToBytes());

        Assert.Equal(1000, recording.Channels[0].SampleCount);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void Lists_continue_past_255_channels()
    {
        var file = new C3dFile(300, 2, 1).Texts("ANALOG:LABELS", [.. Enumerable.Range(1, 255).Select(i => $"E{i}")]).Texts("ANALOG:LABELS2", [.. Enumerable.Range(256, 45).Select(i => $"E{i}")])
            .Reals("ANALOG:SCALE", [.. Enumerable.Repeat(1f, 255)]).Reals("ANALOG:SCALE2", [.. Enumerable.Repeat(3f, 45)]);

        var recording = _files.Open(file.ToBytes());

        Assert.Equal("E300", recording.Channels[299].Name);
        Assert.Equal(3 * file.Stored(299, 0), recording.ReadChannel(299)[0]);
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public void Repeated_empty_and_accented_labels_become_distinct_names(string encoding)
    {
        var recording = _files.Open(new C3dFile(5, 5).Texts("ANALOG:LABELS", Encoding.GetEncoding(encoding), "EMG", "EMG", "", "Deltoïde").ToBytes());

        Assert.Equal(["EMG", "EMG #2", "Channel 3", "Deltoïde", "Channel 5"], recording.Channels.Select(channel => channel.Name));
    }

    [Fact]
    public void Events_are_annotations()
    {
        var file = new C3dFile(1, 5).Words("EVENT:USED", 1).Reals("EVENT:TIMES", 1, 2.5f).Texts("EVENT:CONTEXTS", "Left").Texts("EVENT:LABELS", "Foot Strike");

        Assert.Equal([new Annotation(62.5, null, "Left Foot Strike")], _files.Open(file.ToBytes()).Annotations);
    }

    [Fact]
    public void File_cut_short_gives_its_whole_frames_and_a_warning()
    {
        var bytes = new C3dFile(2, 100) { Points = 0 }.ToBytes();

        var recording = _files.Open(bytes[..(1024 + (40 * 30) + 5)]);

        Assert.Equal(_files.Open(bytes).ReadChannel(1)[..300], recording.ReadChannel(1));
        Assert.Contains("holds 30 of the 100 frames", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Rates_that_contradict_each_other_get_a_warning()
    {
        var recording = _files.Open(new C3dFile(1, 5).Reals("ANALOG:RATE", 960).ToBytes());

        Assert.Equal(1000, recording.Channels[0].Rate);
        Assert.Contains("ANALOG:RATE is 960 Hz", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Header_that_counts_channels_in_place_of_analog_values_is_seen_through()
    {
        var bytes = new C3dFile(3, 100).ToBytes();

        var recording = _files.Open([.. bytes[..4], 3, .. bytes[5..]]);

        Assert.Equal(_files.Open(bytes).ReadChannel(2), recording.ReadChannel(2));
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void File_without_analog_channels_is_refused() => Assert.Contains("no analog channels", _files.Refusal(new C3dFile(0, 5).ToBytes()));
}
