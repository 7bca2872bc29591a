using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using EmgCluster.Contracts;

namespace EmgCluster.Server.Access;

/// <summary>Reads certificates. Each method throws <see cref="ServerException"/> for a file that could not serve.</summary>
internal static class CertificateFiles
{
    /// <param name="file">PEM or PKCS #12.</param>
    /// <param name="keyFile">Null if the key is in <paramref name="file"/>.</param>
    public static OwnCertificate Own(string file, string? keyFile, string? password)
    {
        const string Wanted = "a certificate with its private key. "
            + "Give PEM files of the certificate and its key, or a PFX file; a password goes in EMG_TLS_PASSWORD";
        var own = Reading(file, Wanted, () =>
        {
            var all = IsPem(file) ? Pem(file) : X509CertificateLoader.LoadPkcs12CollectionFromFile(file, password);
            var leaf = all.FirstOrDefault(certificate => certificate.HasPrivateKey) ?? WithPemKey(file, keyFile ?? file, password);
            return new OwnCertificate(leaf, [.. all.Where(certificate => certificate.Thumbprint != leaf.Thumbprint)]);
        });
        return own.Leaf.NotAfter > DateTime.Now
            ? own
            : throw new ServerException(
                FormattableString.Invariant($"The certificate in {file} expired on {own.Leaf.NotAfter:yyyy-MM-dd}. Renew it."));
    }

    public static SiloTrust ForSilo(string file, string? keyFile, string? password, string authorityFile)
    {
        var authorities = Reading(authorityFile, "the certificate of an authority. Give its PEM file", () =>
            IsPem(authorityFile) ? Pem(authorityFile) : [X509CertificateLoader.LoadCertificateFromFile(authorityFile)]);
        var own = Own(file, keyFile, password).Leaf;
        return ClusterTls.Trusts(authorities, own, ClusterTls.ServerUse, ClusterTls.ClientUse)
            ? new SiloTrust(own, authorities)
            : throw new ServerException(
                $"The other silos would refuse the certificate in {file}. "
                + $"It must be signed by an authority in {authorityFile}, and allow both server and client authentication.");
    }

    private static bool IsPem(string file) => File.ReadAllText(file).Contains("-----BEGIN CERTIFICATE-----", StringComparison.Ordinal);

    private static X509Certificate2Collection Pem(string file)
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(file);
        return all;
    }

    private static X509Certificate2 WithPemKey(string file, string keyFile, string? password)
    {
        using var loose = File.ReadAllText(keyFile).Contains("ENCRYPTED PRIVATE KEY", StringComparison.Ordinal)
            ? X509Certificate2.CreateFromEncryptedPemFile(file, password, keyFile)
            : X509Certificate2.CreateFromPemFile(file, keyFile);

        // Windows' TLS cannot use a key that was loaded from PEM.
        return X509CertificateLoader.LoadPkcs12(loose.Export(X509ContentType.Pkcs12), null);
    }

    private static T Reading<T>(string file, string wanted, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ServerException($"{file} cannot be read as {wanted}. ({failure.Message})", failure);
        }
    }
}
