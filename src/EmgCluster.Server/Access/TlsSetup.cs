using EmgCluster.Contracts;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace EmgCluster.Server.Access;

internal static class TlsSetup
{
    public static void AddHttps(this WebApplicationBuilder builder, TlsSettings settings)
    {
        if (settings.Public is { } own)
        {
            builder.WebHost.UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.ConfigureHttpsDefaults(https =>
            {
                https.ServerCertificate = own.Leaf;
                https.ServerCertificateChain = own.Chain;
            }));
        }
    }

    public static void AddTls(this ISiloBuilder silo, TlsSettings settings)
    {
        if (settings.Silos is { } trust)
        {
            silo.UseTls(tls => ClusterTls.Configure(tls, trust.Own, trust.Authorities));
        }
    }
}
