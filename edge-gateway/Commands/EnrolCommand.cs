using System.CommandLine;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using EmgCluster.Gateway.Brokers;

namespace EmgCluster.Gateway.Commands;

internal sealed class EnrolCommand : Command
{
    private const string DefaultServer = "http://127.0.0.1:5080";
    private const string DefaultFile = "enrolment.json";
    private const int LargestAnswerBytes = 1 << 16;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly Argument<string> _code = new("CODE") { Description = "The code that Set-up shows under 'Add a device'." };
    private readonly Option<string?> _server = Flag.Text("--server", "URL", $"The dashboard's address. [default: {DefaultServer}]");
    private readonly Option<string?> _authorities = Flag.Text(
        "--ca",
        "FILE",
        "The certificate of the authority that signed the server's, if the system does not trust it.");
    private readonly Option<string?> _out = Flag.Text(
        "--out",
        "FILE",
        $"Where to save the token and settings. It must not exist yet. [default: {DefaultFile}]");

    public EnrolCommand()
        : base("enrol", "Trade a one-time code for a device's token and settings, and save them for --enrolment.")
    {
        Arguments.Add(_code);
        Array.ForEach<Option>([_server, _authorities, _out], Options.Add);
        SetAction((parsed, stop) => GatewayCommand.ExitCodeOf(() => Enrol(parsed, stop)));
    }

    private static FileStream CreateForOwner(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            return new FileStream(path, options);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw GatewayException.BadInput(
                $"The enrolment cannot be saved: {failure.Message} Name a new file with --out. The code is still good.",
                failure);
        }
    }

    private static async Task<Enrolment> Trade(Uri server, string code, string? authoritiesFile, CancellationToken stop)
    {
        var authorities = authoritiesFile is null ? null : BrokerTrust.LoadAuthorities(authoritiesFile);
        string? objection = null;
        using var handler = new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = !server.IsLoopback };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, certificate, chain, errors) =>
        {
            objection = BrokerTrust.Objection(certificate, chain, errors, authorities);
            return objection is null;
        };
        using var http = new HttpClient(handler) { Timeout = Patience, MaxResponseContentBufferSize = LargestAnswerBytes };
        try
        {
            var request = new PairingRequest(code, "device");
            using var response = await http.PostAsJsonAsync(
                new Uri(server, "auth/pair"),
                request,
                EnrolmentJson.Default.PairingRequest,
                stop);
            return JsonSerializer.Deserialize(await response.Content.ReadAsStringAsync(stop), EnrolmentJson.Default.PairingAnswer) switch
            {
                { Device: { } device, Broker: { } broker, Token: { } token } => new Enrolment(
                    Enrolment.PresentVersion,
                    device,
                    broker,
                    token,
                    BrokerAddress.Parse(broker).UsesTls ? authoritiesFile : null),
                { Detail: { } refusal } when response.StatusCode < HttpStatusCode.InternalServerError =>
                    throw GatewayException.BadInput(refusal),
                { Detail: { } failure } => throw new GatewayException(failure),
                _ => throw new JsonException(),
            };
        }
        catch (JsonException failure)
        {
            throw GatewayException.BadInput(
                $"{server} does not enrol devices. Give --server the address of an up-to-date EmgCluster dashboard.",
                failure);
        }
        catch (Exception failure) when (failure is HttpRequestException or TaskCanceledException && !stop.IsCancellationRequested)
        {
            var cause = objection?.Replace("--broker", "--server", StringComparison.Ordinal)
                ?? $"{failure.Message.TrimEnd('.')}. Check --server";
            throw new GatewayException($"{server} cannot be reached: {cause}.", failure);
        }
    }

    private async Task Enrol(ParseResult parsed, CancellationToken stop)
    {
        var address = parsed.GetValue(_server) ?? DefaultServer;
        if (!Uri.TryCreate(address, UriKind.Absolute, out var server) || server is not { Scheme: "http" or "https", UserInfo: "" })
        {
            throw Flag.Refusal(_server, address, "the dashboard's address, such as https://emg.example.org");
        }

        var path = parsed.GetValue(_out) ?? DefaultFile;
        var authorities = parsed.GetValue(_authorities) is { Length: > 0 } given ? Path.GetFullPath(given) : null;

        // A code works once, so the file is made before the code is spent.
        await using var file = CreateForOwner(path);
        try
        {
            var enrolment = await Trade(server, parsed.GetRequiredValue(_code), authorities, stop);
            await JsonSerializer.SerializeAsync(file, enrolment, EnrolmentJson.Default.Enrolment, CancellationToken.None);
            file.Flush(flushToDisk: true);
            await Console.Error.WriteLineAsync(
                $"Enrolled as {enrolment.Device}, at {enrolment.Broker}. Start its source with --enrolment {path}");
        }
        catch
        {
            await file.DisposeAsync();
            File.Delete(path);
            throw;
        }
    }
}
