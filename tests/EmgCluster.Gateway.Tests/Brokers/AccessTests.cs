using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Gateway.Sources;
using EmgCluster.Gateway.Tests.Fixtures;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Brokers;

public class AccessTests
{
    private readonly TestCluster _cluster = new();

    [Theory]
    [InlineData(null, "asks for a token")]
    [InlineData("wrong", "refused the token")]
    public async Task Refused_token_ends_the_run(string? token, string message)
    {
        await using var broker = await TestBroker.StartAsync(_cluster, token: "right");

        Assert.Contains(message, (await Assert.ThrowsAsync<GatewayException>(() => PublishAsync(broker, token))).Message);
    }

    [Fact]
    public async Task Token_and_authority_let_samples_through_tls()
    {
        using var authority = Authority();
        await using var broker = await TestBroker.StartAsync(_cluster, token: "right", certificate: Issue(authority, IPAddress.Loopback));

        await PublishAsync(broker, "right", authority);

        Ramp.AssertWhole(Assert.Single(_cluster.Streams), 1000);
    }

    [Theory]
    [InlineData(false, "127.0.0.1", "is not trusted")]
    [InlineData(true, "127.0.0.2", "another host name")]
    public async Task Broker_that_cannot_prove_itself_gets_nothing(bool signedByOurs, string certifiedHost, string message)
    {
        using var ours = Authority();
        using var other = Authority();
        await using var broker = await TestBroker.StartAsync(_cluster, certificate: Issue(signedByOurs ? ours : other, IPAddress.Parse(certifiedHost)));

        Assert.Contains(message, (await Assert.ThrowsAsync<GatewayException>(() => PublishAsync(broker, null, ours))).Message);
        await Assert.ThrowsAsync<GatewayException>(() => PublishAsync(broker, null));
        Assert.Equal(0, broker.Frames);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Fatal_error_ends_the_run_with_the_clusters_words(bool namesStream)
    {
        _cluster.Refusal = frame => new FrameError(namesStream ? frame.Stream : null, "retired", "This bed is closed.", Fatal: true);
        await using var broker = await TestBroker.StartAsync(_cluster);

        Assert.Contains("(retired): This bed is closed.", (await Assert.ThrowsAsync<GatewayException>(() => PublishAsync(broker, null))).Message);
    }

    private static Task PublishAsync(TestBroker broker, string? token, X509Certificate2? authority = null) => GatewayRun.RunAsync(
        new GatewayOptions { Brokers = [broker.Address], Authorities = authority is null ? null : [authority] },
        [new DevicePlan("bed-1", new SimulatedSource(Ramp.Feed(1000), double.PositiveInfinity), token)],
        default).WaitAsync(Wait.Deadline);

    private static X509Certificate2 Authority()
    {
        var request = new CertificateRequest($"CN={Guid.NewGuid()}", ECDsa.Create(ECCurve.NamedCurves.nistP256), HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    private static X509Certificate2 Issue(X509Certificate2 authority, IPAddress host)
    {
        var (key, names) = (ECDsa.Create(ECCurve.NamedCurves.nistP256), new SubjectAlternativeNameBuilder());
        var request = new CertificateRequest("CN=broker", key, HashAlgorithmName.SHA256);
        names.AddIpAddress(host);
        request.CertificateExtensions.Add(names.Build());
        var certificate = request.Create(authority, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1]).CopyWithPrivateKey(key);
        return X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null);
    }
}
