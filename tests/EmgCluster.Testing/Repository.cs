namespace EmgCluster.Testing;

public static class Repository
{
    public static string Root { get; } = FindRoot();

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EmgCluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests are not running inside the repository.");
        }

        return folder.FullName;
    }
}
