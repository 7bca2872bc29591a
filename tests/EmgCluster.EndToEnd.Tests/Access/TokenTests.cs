using System.Text.Json.Nodes;

namespace EmgCluster.EndToEnd.Tests.Access;

public sealed class TokenTests
{
    [Fact]
    public async Task Tokens_from_the_command_line_run_a_gateway_over_tls_and_a_sign_in_outlasts_a_restart()
    {
        using var authority = new TestAuthority();
        var (certificate, key) = authority.Issue();
        using var server = new ServerProcess("--auth", "--tls-cert", certificate, "--tls-key", key);
        var admin = await Token(server.Data, "create", "--name", "Ada", "--role", "admin");
        await server.Start();
        var gateway = await Token(server.Data, "create", "--device", "bed-1");
        using var browser = new ApiClient(server.Url);
        await browser.Post("/auth/sign-in", new { token = admin });

        using var sending = await Simulate(server, authority, "bed-1", gateway).Finished();
        await server.Stop();
        await server.Start();

        Assert.True(sending.ExitCode == 0, sending.Error);
        Assert.Equal(2000, (int)(await browser.FinalReport("bed-1"))["channels"]![0]!["sampleCount"]!);
        Assert.Equal(2, (await browser.Get("/api/audit?action=change"))["items"]!.AsArray().Count);
        Assert.All(Directory.GetFiles(server.Data, "emg.db*"), file => Assert.DoesNotContain(admin[^64..], File.ReadAllText(file), StringComparison.Ordinal));

        using var live = await browser.Follow("/api/live");
        await Token(server.Data, "revoke", admin.Split('_')[1]);
        await Assert.ThrowsAnyAsync<IOException>(() => live.Rest().WaitAsync(Wait.Deadline));
        Assert.Equal(401, (await browser.Try(HttpMethod.Get, "/api/me")).Status);
        Assert.Equal(["Ada admin revoked", "bed-1 gateway active"], JsonNode.Parse(await Token(server.Data, "list", "--json"))!.AsArray().Select(row => $"{row!["name"]} {row["role"]} {row["state"]}"));
    }

    [Fact]
    public async Task A_token_for_a_ward_that_is_not_there_is_made_with_a_warning_that_says_what_to_do()
    {
        using var data = new TempFolder();
        string[] create = ["token", "create", "--name", "Ada", "--role", "viewer", "--data", data.Path, "--ward", "default"];

        using var right = await ChildProcess.Emg(create).Finished();
        using var wrong = await ChildProcess.Emg([.. create, "--ward", "Default", "--ward", "east", "--ward", "West"]).Finished();

        Assert.DoesNotContain("Warning", right.Error, StringComparison.Ordinal);
        Assert.Equal(0, wrong.ExitCode);
        Assert.Matches(@"^emg_\w+\n$", wrong.Output);
        Assert.Matches(@"no ward has the id 'Default'.* Did you mean 'default' \(Default ward\)\?", wrong.Error);
        Assert.Matches(@"no ward has the id 'east'.* once a ward gets exactly that id\.", wrong.Error);
        Assert.Matches("no ward has the id 'West'.* only small letters", wrong.Error);
        Assert.Contains("The wards are: 'default' (Default ward).", wrong.Error, StringComparison.Ordinal);
        Assert.Contains($"revoke token {wrong.Output.Split('_')[1]} ", wrong.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("token create --name Ada --role boss", "viewer, clinician or admin")]
    [InlineData("token create --name Ada --role viewer --ward east,west", "repeat --ward")]
    [InlineData("token create --device bed-1 --ward east", "--device alone")]
    [InlineData("token create --device bed/#", "A device id has")]
    [InlineData("token revoke 1234", "holds no database")]
    [InlineData("serve --mqtt-address 0.0.0.0", "Add --auth")]
    [InlineData("serve --auth --oidc-client emg", "--oidc-authority")]
    [InlineData("serve --auth --silo-ca ca.pem", "--silo-cert")]
    public async Task Bad_usage_is_explained_and_makes_no_database(string arguments, string cure)
    {
        using var data = new TempFolder();

        using var run = await ChildProcess.Emg([.. arguments.Split(' '), "--data", data.Path]).Finished();

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cure, run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(data.Path));
    }

    private static ChildProcess Simulate(ServerProcess server, TestAuthority authority, string device, string token) => ChildProcess.Emg(
        "gateway", "simulate", "--broker", server.Broker.Replace("mqtt:", "mqtts:", StringComparison.Ordinal), "--ca", authority.RootFile, "--device", device, "--token", token, "--seconds", "2", "--speed", "max");

    private static async Task<string> Token(string data, params string[] arguments)
    {
        using var run = await ChildProcess.Emg(["token", .. arguments, "--data", data]).Finished();
        Assert.True(run.ExitCode == 0, run.Error);
        return run.Output.Trim();
    }
}
