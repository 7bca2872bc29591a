using System.Globalization;
using System.Text;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.Tests;

public sealed class WriterTests : IDisposable
{
    private readonly Files _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData(1000, 100, 16)]
    [InlineData(1925.93, 5e-3, 16)]
    [InlineData(26_000 / 13.5, 1e-9, 16)]
    [InlineData(2048, 1e9, 16)]
    [InlineData(990, 100, 24)]
    public async Task Edf_keeps_rate_count_and_gaps_and_rounds_by_half_a_step(double rate, double scale, int bits)
    {
        var samples = Files.Noise(5003, scale: scale);
        samples.AsSpan(700, 123).Fill(float.NaN);
        samples[^1] = float.NaN;
        var source = new MemoryRecording(rate, "µV", ("Vastus latéral gauche (distal)", samples), ("short", samples[..1001]));

        var copy = _files.Open(await Files.Written(output => bits == 16 ? EdfWriter.WriteAsync(source, output) : EdfWriter.WriteBdfAsync(source, output)));

        Assert.Equal(source.Channels, copy.Channels);
        Assert.Equal(samples, copy.ReadChannel(0), (a, b) => a.Equals(b) || Math.Abs(a - b) <= 1.6 * scale / (1 << bits));
        Assert.Empty(copy.Warnings);
    }

    [Fact]
    public async Task Edf_keeps_counts_and_constants_exactly()
    {
        float[][] samples = [[.. Files.Noise(2500, scale: 30_000).Select(sample => MathF.Round(sample) + 32_768)], [.. Enumerable.Repeat(-0.5f, 2500)], [.. Enumerable.Repeat(float.NaN, 9)], []];

        var copy = await ThroughEdf(new MemoryRecording(1000, null, [.. samples.Select((channel, i) => ($"EMG {i}", channel))]));

        Assert.Equal(samples, Enumerable.Range(0, 4).Select(copy.ReadChannel));
    }

    [Fact]
    public async Task Edf_keeps_annotations_that_crowd_into_one_record()
    {
        Annotation[] annotations = [.. Enumerable.Range(0, 60).Select(i => new Annotation(i / 100.0, i % 2 == 0 ? null : 0.25, $"répétition {i}"))];

        var copy = await ThroughEdf(new MemoryRecording([(new ChannelInfo("EMG", "mV", 500, 0, ChannelKind.Emg), Files.Noise(2000))], annotations));

        Assert.Equal(annotations, copy.Annotations);
    }

    [Fact]
    public async Task Edf_header_is_plain_ascii_and_gives_other_programs_nearly_the_same_rate()
    {
        var bytes = await Files.Written(output => EdfWriter.WriteAsync(new MemoryRecording(1925.93, "µV", ("Deltoïde", Files.Noise(5000))), output));

        var header = Encoding.Latin1.GetString(bytes, 0, 768);
        double Field(int start) => double.Parse(header.AsSpan(start, 8), CultureInfo.InvariantCulture);
        Assert.All(header, c => Assert.InRange(c, ' ', '~'));
        Assert.Equal(("EDF+C", "Delto_de", "uV"), (header[192..197], header[256..272].Trim(), header[448..456].Trim()));
        Assert.Equal(1925.93, Field(688) / Field(244), 1e-5);
        Assert.Equal(bytes.Length, 768 + (2 * Field(236) * (Field(688) + Field(696))));
    }

    [Fact]
    public async Task Edf_of_a_later_version_is_refused()
    {
        var bytes = await Files.Written(output => EdfWriter.WriteAsync(new MemoryRecording(1000, null, ("EMG", Files.Noise(10))), output));
        bytes[bytes.AsSpan().IndexOf("EmgCluster/1"u8) + 11] = (byte)'2';

        Assert.Contains("later version", _files.Refusal(bytes));
    }

    [Fact]
    public async Task Both_formats_keep_channels_of_different_rates()
    {
        var source = new MemoryRecording([.. new[] { 148.148, 1925.93, 2000 }.Select(rate => (new ChannelInfo($"EMG {(int)rate}", "V", rate, 0, ChannelKind.Emg), Files.Noise((int)(5 * rate))))]);

        var (edf, csv) = (await ThroughEdf(source), await ThroughCsv(source));

        Assert.Equal(source.Channels, edf.Channels);
        Assert.Equal(source.Channels, csv.Channels);
        Assert.Equal(source.ReadChannel(1), edf.ReadChannel(1), (a, b) => Math.Abs(a - b) < 0.002);
        Assert.Equal(source.ReadChannel(0), csv.ReadChannel(0));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(1925.93)]
    [InlineData(2148.1481)]
    public async Task Csv_gives_any_float_back_bit_for_bit(double rate)
    {
        var random = new Random(5);
        float[] samples = [float.NaN, 7.038531e-26f, -0f, float.Epsilon, float.MaxValue, .. Files.Noise(10_000), .. Enumerable.Range(0, 10_000).Select(_ => BitConverter.Int32BitsToSingle(random.Next(0x7F80_0000))), float.NaN];

        var copy = await ThroughCsv(new MemoryRecording(rate, "uV", ("EMG", samples)));

        Assert.Equal(rate, copy.Channels[0].Rate);
        Assert.Equal(samples.Select(BitConverter.SingleToInt32Bits), copy.ReadChannel(0).Select(BitConverter.SingleToInt32Bits));
    }

    [Fact]
    public async Task Csv_names_are_text_to_a_spreadsheet_and_read_back_as_they_were()
    {
        var source = new MemoryRecording(1000, null, ("=1+1", [1, 2, 3]), ("a,\"b\"; c", [4, 5, 6]));

        var bytes = await Files.Written(output => CsvWriter.WriteAsync(source, output));

        Assert.StartsWith("time_s,'=1+1,\"a,\"\"b\"\"; c\"\n0.000,1,4\n", Encoding.UTF8.GetString(bytes));
        Assert.Equal(source.Channels, _files.Open(bytes).Channels);
    }

    [Fact]
    public void Table_guards_text_but_not_numbers() =>
        Assert.Equal("'-1,-1.5,'@x,' =1,,,true,envelope\n", new CsvTable().Row("-1", -1.5, "@x", " =1", null, double.NaN, true, ChannelKind.Envelope).Take());

    [Fact]
    public void Numbers_parse_as_the_framework_parses_them()
    {
        var random = new Random(3);
        string[] formats = ["R", "F3", "E7", "G9", "E18"];
        for (var i = 0; i < 20_000; i++)
        {
            var text = ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30))).ToString(formats[i % formats.Length], CultureInfo.InvariantCulture);

            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), TextNumbers.Parse(text.Replace('.', ',')));
            Assert.Equal(float.Parse(text, CultureInfo.InvariantCulture), TextNumbers.ParseSample(text));
        }
    }

    private async Task<Recording> ThroughEdf(Recording source) => _files.Open(await Files.Written(output => EdfWriter.WriteAsync(source, output)));

    private async Task<Recording> ThroughCsv(Recording source) => _files.Open(await Files.Written(output => CsvWriter.WriteAsync(source, output)));
}
