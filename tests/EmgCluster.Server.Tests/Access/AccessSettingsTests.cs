using System.Net;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Server.Access;
using EmgCluster.Server.Hosting;

namespace EmgCluster.Server.Tests.Access;

public sealed class AccessSettingsTests
{
    [Theory]
    [InlineData("emg:viewer", "viewer all")]
    [InlineData("emg:clinician:east emg:clinician:west emg:viewer", "clinician east,west")]
    [InlineData("emg:admin:east emg:admin", "admin all")]
    [InlineData("admin emg:gateway emg:admin: emg:3 emg:Admin emg other:admin", null)]
    public void Claims_give_the_highest_role_in_only_the_wards_where_it_is_held(string values, string? expected) =>
        Assert.Equal(expected, OidcSignIn.Grant("ada", values.Split(' ')) is { } granted ? $"{granted.Role} {string.Join(',', granted.Wards ?? ["all"])}" : null);

    [Fact]
    public void Any_address_off_loopback_needs_auth_and_is_warned_of_without_tls()
    {
        ServerOptions[] exposed = [new() { Urls = ["http://*:5080"] }, new() { MqttAddress = IPAddress.Any }, new() { Address = IPAddress.Parse("192.0.2.1") }];

        Assert.All(exposed, options => Assert.Contains("Add --auth", Assert.Throws<ServerException>(() => Ports.Check(options)).Message, StringComparison.Ordinal));
        Assert.All(exposed, options => Assert.Single(Ports.Exposures(options)));
        Assert.Empty(Ports.Exposures(new ServerOptions()));
    }

    [Fact]
    public void Certificate_may_be_one_pem_file_with_its_chain_or_a_pfx()
    {
        using var authority = new TestAuthority();
        using var folder = new TempFolder();
        var (certificate, key) = authority.Issue();
        File.WriteAllLines(folder.File("all.pem"), new[] { certificate, authority.RootFile, key }.Select(File.ReadAllText));
        File.WriteAllBytes(folder.File("own.pfx"), X509Certificate2.CreateFromPemFile(certificate, key).Export(X509ContentType.Pfx, "word"));

        var (pem, pfx) = (CertificateFiles.Own(folder.File("all.pem"), null, null), CertificateFiles.Own(folder.File("own.pfx"), null, "word"));

        Assert.Equal((true, true, pem.Leaf.Thumbprint, authority.Root.Thumbprint), (pem.Leaf.HasPrivateKey, pfx.Leaf.HasPrivateKey, pfx.Leaf.Thumbprint, pem.Chain.Single().Thumbprint));
        Refused("EMG_TLS_PASSWORD", () => CertificateFiles.Own(folder.File("own.pfx"), null, "wrong"));
    }

    [Fact]
    public void Certificate_that_could_not_serve_is_refused_at_the_start()
    {
        using TestAuthority authority = new(), stranger = new();
        var (good, old, serverOnly) = (authority.Issue(), authority.Issue(days: -1), authority.Issue(serverOnly: true));

        Refused("cannot be read", () => CertificateFiles.Own(good.Certificate + ".missing", good.Key, null));
        Refused("private key", () => CertificateFiles.Own(good.Certificate, null, null));
        Refused("private key", () => CertificateFiles.Own(good.Certificate, old.Key, null));
        Refused("expired", () => CertificateFiles.Own(old.Certificate, old.Key, null));
        Refused("signed by an authority", () => CertificateFiles.ForSilo(good.Certificate, good.Key, null, stranger.RootFile));
        Refused("client authentication", () => CertificateFiles.ForSilo(serverOnly.Certificate, serverOnly.Key, null, authority.RootFile));
        Refused("--tls-cert", () => Ports.Check(new ServerOptions { Urls = ["https://127.0.0.1:0"] }));
    }

    private static void Refused(string cause, Func<object> read) => Assert.Contains(cause, Assert.Throws<ServerException>(read).Message, StringComparison.Ordinal);
}
