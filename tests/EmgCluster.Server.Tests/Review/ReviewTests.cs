using System.Net.Sockets;
using System.Text.Json.Nodes;
using EmgCluster.Analysis;
using EmgCluster.Recordings;
using EmgCluster.Reports;
using EmgCluster.Server.Review;

namespace EmgCluster.Server.Tests.Review;

public sealed class ReviewTests(SharedServer shared) : IDisposable
{
    private static readonly TestSignal Signal = TestSignal.Exercise(repetitions: 6);
    private readonly TempFolder _files = new();

    [Fact]
    public async Task Zoom_goes_from_the_whole_channel_to_single_samples_and_shows_a_gap()
    {
        var (server, samples) = (await shared.Get(), Signal.Channels[1].Samples);
        using var device = await server.Connect();
        await device.Send(Signal.Frames(to: 3000));
        await device.Play(Signal, from: 3400);
        var path = $"/api/sessions/{await server.Api.SessionOf(device.Id, "closed")}/signal?channel=1";

        var whole = await server.Api.Get($"{path}&points=10");
        var close = await server.Api.Get($"{path}&from=2.998&to=3.002");

        var step = (int)Math.Round((double)whole["stepSeconds"]! * 1000);
        Assert.Equal(samples.Select((sample, i) => i is >= 3000 and < 3400 ? float.MinValue : sample).Chunk(step).Select(part => (float?)part.Max()), Values(whole["max"]));
        Assert.Equal([samples[2998], samples[2999], null, null], Values(close["min"]));
        Assert.Equal(Values(close["min"]), Values(close["max"]));
    }

    [Fact]
    public async Task Analysing_again_matches_the_file_and_keeps_the_original()
    {
        var server = await shared.Get();
        var path = $"/api/sessions/{await server.Record(Signal)}";

        var analysis = await server.Api.Post($"{path}/analyses", new { settings = new { detector = "dual" } });

        Signal.AssertGives(await server.Api.Get($"{path}/report?analysis={analysis["id"]}"), AnalysisJson.ReadSettings("""{"detector":"dual"}"""));
        Signal.AssertGives(await server.Api.Get($"{path}/report"));
        Assert.Equal("dual", (string?)Assert.Single((await server.Api.Get($"{path}/analyses"))["items"]!.AsArray())!["settings"]!["detector"]);
        Assert.Equal(400, (await server.Api.Try(HttpMethod.Post, $"{path}/analyses", new { settings = new { detector = "guess" } })).Status);
        Assert.Equal(404, (await server.Api.Try(HttpMethod.Get, $"{path}/report?analysis=none")).Status);
    }

    [Theory]
    [InlineData("format=edf", 2)]
    [InlineData("format=bdf", 2)]
    [InlineData("format=csv&table=samples", 0)]
    public async Task Exported_samples_give_the_same_contractions(string query, int tolerance)
    {
        var server = await shared.Get();
        await File.WriteAllBytesAsync(_files.File("export"), await server.Api.Http.GetByteArrayAsync($"/api/sessions/{await server.Record(Signal)}/export?{query}"));

        using var file = Recording.Open(_files.File("export"));
        var (expected, actual) = (Edges(Signal.ToRecording()), Edges(file));

        Assert.Equal((24, 24), (expected.Count, actual.Count));
        Assert.All(expected.Zip(actual), pair => Assert.InRange(Math.Round(1000 * (pair.First - pair.Second)), -tolerance, tolerance));
    }

    [Fact]
    public async Task Names_and_notes_stay_text_in_the_page_and_the_table()
    {
        var server = await shared.Get();
        var path = $"/api/sessions/{await server.Record(TestSignal.Exercise(4, 1, "=1+1", "<b>x</b>"))}";
        await server.Api.Post($"{path}/notes", new { text = "<script>alert(1)</script>" });

        var (page, table) = (await server.Api.Http.GetStringAsync($"{path}/report.html"), await server.Api.Http.GetStringAsync($"{path}/export?format=csv"));

        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.Contains("&lt;b&gt;x", page);
        Assert.DoesNotContain("<script", page);
        Assert.DoesNotContain("<b>x", page);
        Assert.Equal(9, table.TrimEnd().Split('\n').Length);
        Assert.DoesNotContain(table.Split('\n'), row => row.TrimStart('"').StartsWith('='));
    }

    [Fact]
    public async Task Uploaded_recording_becomes_a_closed_session_in_the_person_s_progress()
    {
        var (api, person) = ((await shared.Get()).Api, TestServer.NewId());
        await api.Post("/api/people", new { code = person, ward = "default" });
        using var csv = new MemoryStream();
        await CsvWriter.WriteAsync(Signal.ToRecording(), csv);

        var session = await api.Post($"/api/recordings?name=../visit.csv&person={person}", new ByteArrayContent(csv.ToArray()));

        Assert.Equal("closed", (string?)session["state"]);
        Signal.AssertGives(await api.Get($"/api/sessions/{session["id"]}/report"));
        var visit = Assert.Single((await api.Get($"/api/people/{person}/progress"))["items"]!.AsArray())!;
        Assert.Equal(((string?)session["id"], 6), ((string?)visit["id"], (int)visit["channels"]![0]!["contractionCount"]!));
    }

    [Fact]
    public async Task Upload_that_is_no_recording_is_refused_by_name()
    {
        var (status, problem) = await (await shared.Get()).Api.Try(HttpMethod.Post, "/api/recordings?name=letter.txt", new StringContent("Dear reader,\nthis holds no samples.\n"));

        Assert.Equal(400, status);
        Assert.Contains("letter.txt", (string?)problem["detail"]);
    }

    [Fact]
    public async Task Upload_over_the_limit_is_refused_before_any_of_it_is_sent()
    {
        var url = (await shared.Get()).Server.Url;
        using var client = new TcpClient();
        await client.ConnectAsync(url.Host, url.Port);

        await client.GetStream().WriteAsync(System.Text.Encoding.ASCII.GetBytes($"POST /api/recordings HTTP/1.1\r\nHost: {url.Authority}\r\nContent-Length: {UploadFile.LargestBytes + 1}\r\n\r\n"));

        using var answer = new StreamReader(client.GetStream());
        Assert.StartsWith("HTTP/1.1 413", await answer.ReadLineAsync().WaitAsync(Wait.Deadline));
    }

    public void Dispose() => _files.Dispose();

    private static List<float?> Values(JsonNode? array) => [.. array!.AsArray().Select(value => (float?)value)];

    private static List<double> Edges(Recording recording) =>
        [.. RecordingAnalyzer.Analyze(recording, AnalysisSettings.Default).Channels.SelectMany(channel => channel.Contractions).SelectMany(c => new[] { c.StartSeconds, c.EndSeconds })];
}
