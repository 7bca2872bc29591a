using System.Security.Cryptography;
using System.Text;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.Hosting;

namespace EmgCluster.Server.Access;

/// <summary>
/// Seals the state of an OpenID Connect sign-in under a key that all silos share, so that any of them can finish it.
/// ASP.NET's own key ring is cached, and a silo would not know a key that another had just made.
/// </summary>
internal sealed class SharedProtection(CredentialStore credentials) : IDataProtectionProvider, IHostedService
{
    private byte[] _key = [];

    public async Task StartAsync(CancellationToken cancellationToken) => _key = await credentials.SharedKeyAsync("sign-in");

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public IDataProtector CreateProtector(string purpose) => new Protector(_key).CreateProtector(purpose);

    /// <summary>AES-GCM, as nonce, tag and text, with a key derived for each purpose.</summary>
    private sealed class Protector(byte[] key) : IDataProtector
    {
        private const int NonceLength = 12, TagLength = 16, HeaderLength = NonceLength + TagLength;

        public IDataProtector CreateProtector(string purpose) => new Protector(HKDF.Expand(HashAlgorithmName.SHA256, key, key.Length, Encoding.UTF8.GetBytes(purpose)));

        public byte[] Protect(byte[] plaintext)
        {
            using var cipher = new AesGcm(key, TagLength);
            var data = new byte[HeaderLength + plaintext.Length];
            RandomNumberGenerator.Fill(data.AsSpan(0, NonceLength));
            cipher.Encrypt(data.AsSpan(0, NonceLength), plaintext, data.AsSpan(HeaderLength), data.AsSpan(NonceLength, TagLength));
            return data;
        }

        public byte[] Unprotect(byte[] protectedData)
        {
            using var cipher = new AesGcm(key, TagLength);
            var plaintext = new byte[protectedData.Length >= HeaderLength ? protectedData.Length - HeaderLength : throw new CryptographicException("The data is too short.")];
            cipher.Decrypt(protectedData.AsSpan(0, NonceLength), protectedData.AsSpan(HeaderLength), protectedData.AsSpan(NonceLength, TagLength), plaintext);
            return plaintext;
        }
    }
}
