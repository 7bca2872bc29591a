namespace EmgCluster.Testing;

/// <summary>The public recordings beside the repository. Their licences keep them out of it.</summary>
public static class SharedData
{
    public static string PathOf(string relativePath)
    {
        var folder = Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared", "data"));
        Prerequisite.Require(Directory.Exists(folder), $"The public recordings are not at {folder}.");
        return Path.Combine(folder, relativePath);
    }
}
