using System.Xml.Linq;
using EmgCluster.Server.Hosting;
using EmgCluster.Storage.Access;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EmgCluster.Server.Access;

/// <summary>ASP.NET Data Protection with its keys in the database, so that any silo can finish a sign-in that another began.</summary>
internal static class KeyRing
{
    public static void AddSharedKeyRing(this IServiceCollection services)
    {
        services.AddSingleton<KeyRingStore>().AddHostedService<Refresher>().AddDataProtection().SetApplicationName("EmgCluster");
        services.AddOptions<KeyManagementOptions>().Configure<KeyRingStore>((keys, store) => keys.XmlRepository = new Repository(store));
    }

    /// <summary>
    /// Silos that find a key missing at the same moment each make one, and would then not know each other's.
    /// Here they store it under the same number, so one is kept, and Data Protection reads the ring again after storing.
    /// Its interface is synchronous, and is used once a day.
    /// </summary>
    internal sealed class Repository(KeyRingStore store) : IXmlRepository
    {
        private int _known;

        public IReadOnlyCollection<XElement> GetAllElements()
        {
            var documents = store.ListAsync().GetAwaiter().GetResult();
            _known = documents.Count;
            return documents.ConvertAll(XElement.Parse);
        }

        public void StoreElement(XElement element, string friendlyName) =>
            store.AddAsync(_known, element.ToString(SaveOptions.DisableFormatting)).GetAwaiter().GetResult();
    }

    /// <summary>
    /// A ring is read again only when it is used. A silo that sees no sign-in for days must still learn of the next key in time.
    /// </summary>
    private sealed class Refresher(IDataProtectionProvider protection, ILogger<Refresher> logger) : Chore(TimeSpan.FromHours(1), logger)
    {
        protected override Task Round(CancellationToken stop) => Task.Run(() => protection.CreateProtector("refresh").Protect([]), stop);
    }
}
