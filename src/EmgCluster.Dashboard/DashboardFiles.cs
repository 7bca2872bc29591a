namespace EmgCluster.Dashboard;

/// <summary>The bundled page, which the build embeds in this assembly.</summary>
internal static class DashboardFiles
{
    public static IReadOnlyList<string> Names => typeof(DashboardFiles).Assembly.GetManifestResourceNames();

    public static byte[] Read(string name)
    {
        using var resource = typeof(DashboardFiles).Assembly.GetManifestResourceStream(name)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
