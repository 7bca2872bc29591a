using System.CommandLine;
using EmgCluster.Cli.Shell;
using EmgCluster.Server.Access;

namespace EmgCluster.Cli.Access;

internal sealed class TlsFlags
{
    private const string PasswordVariable = "EMG_TLS_PASSWORD";

    private readonly Option<string?> _certificate = File(
        "--tls-cert",
        $"The certificate for https:// addresses and the broker: PEM, or PFX with {PasswordVariable}.");
    private readonly Option<string?> _key = File("--tls-key", "Its PEM key, if that is in a file of its own.");
    private readonly Option<bool> _plainMqtt = new("--mqtt-plain")
    {
        Description = "Keep the broker without TLS, for devices that have none.",
    };
    private readonly Option<string?> _siloCertificate = File(
        "--silo-cert",
        "This silo's certificate, for mutual TLS with other silos and Orleans clients.");
    private readonly Option<string?> _siloKey = File("--silo-key", "Its PEM key, if that is in a file of its own.");
    private readonly Option<string?> _siloAuthority = File(
        "--silo-ca",
        "The authority that signs their certificates. Whoever holds one is fully trusted.");

    public TlsFlags(Command command) =>
        Array.ForEach<Option>([_certificate, _key, _plainMqtt, _siloCertificate, _siloKey, _siloAuthority], command.Options.Add);

    public TlsSettings Read(ParseResult parsed)
    {
        var password = Environment.GetEnvironmentVariable(PasswordVariable);
        return new TlsSettings
        {
            PlainMqtt = parsed.GetValue(_plainMqtt),
            Public = (parsed.GetValue(_certificate), parsed.GetValue(_key)) switch
            {
                (null, null) => null,
                ({ } file, var key) => CertificateFiles.Own(file, key, password),
                _ => throw new UsageException("--tls-key needs --tls-cert."),
            },
            Silos = (parsed.GetValue(_siloCertificate), parsed.GetValue(_siloKey), parsed.GetValue(_siloAuthority)) switch
            {
                (null, null, null) => null,
                ({ } file, var key, { } authority) => CertificateFiles.ForSilo(file, key, password, authority),
                _ => throw new UsageException("TLS between silos needs both --silo-cert and --silo-ca."),
            },
        };
    }

    private static Option<string?> File(string name, string description) => new(name) { HelpName = "FILE", Description = description };
}
