namespace EmgCluster.Recordings.Tests.Channels;

public sealed class ChannelChoiceTests : IDisposable
{
    private static readonly float[] Noise = Files.Noise(2000);
    private static readonly MemoryRecording Leads = new(1000, "uV", ("EXG1", [5, 7]), ("EXG2", [1, 2]), ("MG-1", [0, 1]), ("mg-1", [2, 3]), ("7", [4, 4]));

    private readonly Files _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("EMG 1,Force,Acc X,Knee (deg),EMG Status,Fz", "EMG 1")]
    [InlineData("EMG 1,CH7,Voltage.4,R.VLO,left arm,=1+1", "EMG 1,R.VLO,left arm,=1+1")]
    [InlineData("CH1,CH2", "CH1,CH2")]
    [InlineData("Fp1 (uV),C3 (uV),Cz-Ref (uV),chin (uV)", "chin")]
    [InlineData("C3 (uV),C4 (uV)", "C3,C4")]
    public void Names_and_units_tell_emg_from_the_rest(string header, string emg)
    {
        var recording = _files.Open(Files.Lines(header, 300, i => $"{string.Join(',', header.Split(',').Select(_ => (int)Noise[i]))}"), rate: 1000);

        Assert.Equal(emg.Split(','), ChannelSelection.Select(recording).Channels.Select(channel => channel.Name));
    }

    [Fact]
    public void Without_names_the_samples_tell()
    {
        var recording = _files.Open(Files.Lines(null, 2000, i => $"{2048 + Noise[i]},{i % 256},{i / 500},0,{1 - Math.Cos(i / 100.0)}"), rate: 1000);

        Assert.Equal([ChannelKind.Emg, ChannelKind.Other, ChannelKind.Other, ChannelKind.Empty, ChannelKind.Other], recording.Channels.Select(channel => channel.Kind));
    }

    [Fact]
    public void Rectified_channel_is_an_envelope_and_an_activated_one_is_timing()
    {
        var recording = _files.Open(Files.Lines("CH1 Raw,CH1 activated,soleus", 2000, i => $"{Noise[i]},{Noise[i]},{1 - Math.Cos(i / 100.0)}"), rate: 1000);

        Assert.Equal([ChannelKind.Emg, ChannelKind.Timing, ChannelKind.Envelope], recording.Channels.Select(channel => channel.Kind));
        Assert.Equal(1, ChannelSelection.FindTiming(recording, "CH1 Raw"));
    }

    [Fact]
    public void Channel_too_slow_for_emg_does_not_spoil_the_others()
    {
        var recording = _files.Open(Files.Lines("EMG,EMG RMS\n1000 Hz,50 Hz", 1000, i => $"{Noise[i]},{(i < 50 ? Noise[i] : null)}"));

        Assert.Equal("EMG", Assert.Single(ChannelSelection.Select(recording).Channels).Name);
        Assert.Contains("EMG RMS at under 200 Hz", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Sensor_switched_on_late_is_not_empty() =>
        Assert.True(_files.Open(Files.Lines("EMG", 72_000, i => $"{(i < 70_000 ? 0 : Noise[i - 70_000])}"), rate: 1000).Channels[0].IsEmg);

    [Theory]
    [InlineData("exg2", "EXG2")]
    [InlineData("EXG1 (uV)", "EXG1")]
    [InlineData("exg*", "EXG1,EXG2")]
    [InlineData("mg-1", "mg-1")]
    [InlineData("2", "EXG2")]
    [InlineData("7", "7")]
    [InlineData("2..3", "EXG2,MG-1")]
    [InlineData("3, 1", "EXG1,MG-1")]
    [InlineData("MG-1-EXG2", "MG-1-EXG2")]
    public void Choice_is_a_name_pattern_number_range_list_or_pair(string choice, string names) =>
        Assert.Equal(names.Split(','), ChannelSelection.Select(Leads, [choice]).Channels.Select(channel => channel.Name));

    [Fact]
    public void Bipolar_pair_is_the_difference() => Assert.Equal([4, 5], ChannelSelection.Select(Leads, ["EXG1-EXG2"]).ReadChannel(0));

    [Theory]
    [InlineData("biceps", "1 \"EXG1\", 2 \"EXG2\"")]
    [InlineData("6", "no channel \"6\"")]
    [InlineData("EXG1-EXG1", "cannot make a bipolar pair")]
    public void Wrong_choice_says_what_there_is(string choice, string message) =>
        Assert.Contains(message, Assert.Throws<RecordingException>(() => ChannelSelection.Select(Leads, [choice])).Message);
}
