using Xunit;

namespace EmgCluster.Testing;

/// <summary>Something outside the repository that a test needs. Without it the test skips, or fails when CI=true.</summary>
public static class Prerequisite
{
    public static void Require(bool present, string whatIsMissing)
    {
        if (present)
        {
            return;
        }

        if (string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase))
        {
            Assert.Fail(whatIsMissing);
        }

        Assert.Skip(whatIsMissing);
    }

    /// <summary>The full path of a program on the PATH or in one of <paramref name="otherFolders"/>.</summary>
    public static string Program(string name, params string[] otherFolders)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Concat(otherFolders)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"The program '{name}' is not installed.");
        return path!;
    }
}
