using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace EmgCluster.Contracts;

/// <summary>
/// Mutual TLS with the silos. They are found by address, so a certificate is judged by its authority and not by its name.
/// </summary>
public static class ClusterTls
{
    internal static readonly Oid ServerUse = new("1.3.6.1.5.5.7.3.1");
    internal static readonly Oid ClientUse = new("1.3.6.1.5.5.7.3.2");

    /// <summary>Connects to silos that run with <c>--silo-ca</c>.</summary>
    /// <param name="certificate">
    /// With its private key, allowed for client authentication, and signed by an authority of the silos' <c>--silo-ca</c>.
    /// </param>
    /// <param name="authorities">The certificates of that same file.</param>
    public static IClientBuilder UseEmgClusterTls(
        this IClientBuilder builder,
        X509Certificate2 certificate,
        X509Certificate2Collection authorities) =>
        builder.UseTls(tls => Configure(tls, certificate, authorities));

    internal static void Configure(TlsOptions tls, X509Certificate2 certificate, X509Certificate2Collection authorities)
    {
        tls.LocalCertificate = certificate;
        tls.ClientCertificateMode = tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, _, _) => Trusts(authorities, remote);
        tls.OnAuthenticateAsClient = (_, client) => client.TargetHost = EmgClient.ClusterId;
    }

    internal static bool Trusts(X509Certificate2Collection authorities, X509Certificate2 certificate, params Oid[] uses)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(authorities);
        Array.ForEach(uses, use => policy.ApplicationPolicy.Add(use));
        return chain.Build(certificate);
    }
}
