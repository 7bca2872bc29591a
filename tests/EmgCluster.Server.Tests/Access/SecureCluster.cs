using System.Net;
using EmgCluster.Server.Access;

namespace EmgCluster.Server.Tests.Access;

/// <summary>Two silos on PostgreSQL with everything on: access control, OpenID Connect, and TLS on every port. The second has a silo address of its own.</summary>
public sealed class SecureCluster : IAsyncLifetime
{
    private PostgresServer? _postgres;

    public TestAuthority Authority { get; } = new();

    internal MockProvider Provider { get; private set; } = null!;

    internal TestServer First { get; private set; } = null!;

    internal TestServer Second { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        (_postgres, Provider) = (await PostgresServer.StartAsync(), await MockProvider.Start());
        var database = await _postgres.NewDatabaseAsync();
        First = await Start(database, IPAddress.Loopback);
        Second = await Start(database, OperatingSystem.IsMacOS() ? IPAddress.Loopback : IPAddress.Parse("127.0.0.2"));
    }

    /// <summary>A client that trusts the cluster's authority, keeps cookies and follows no redirect.</summary>
    public HttpClient Browser() => new(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, SslOptions = { CertificateChainPolicy = Authority.Policy } }) { Timeout = Wait.Deadline };

    public async ValueTask DisposeAsync()
    {
        foreach (var part in new IAsyncDisposable?[] { Second, First, Provider, _postgres })
        {
            await (part?.DisposeAsync() ?? default);
        }

        Authority.Dispose();
    }

    private Task<TestServer> Start(string database, IPAddress address)
    {
        var (certificate, key) = Authority.Issue();
        return TestServer.Start(options => options with
        {
            Postgres = database,
            Address = address,
            Urls = ["https://127.0.0.1:0"],
            Access = new() { Required = true, Oidc = new(new Uri(Provider.Url), MockProvider.Client) { Secret = MockProvider.Secret } },
            Tls = new() { Public = CertificateFiles.Own(certificate, key, null), Silos = CertificateFiles.ForSilo(certificate, key, null, Authority.RootFile) },
        });
    }
}
