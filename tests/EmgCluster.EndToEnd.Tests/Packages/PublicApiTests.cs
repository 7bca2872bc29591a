using System.Reflection;
using PublicApiGenerator;

namespace EmgCluster.EndToEnd.Tests.Packages;

public class PublicApiTests
{
    [Theory]
    [InlineData("EmgCluster.Analysis")]
    [InlineData("EmgCluster.Contracts")]
    [InlineData("EmgCluster.Protocol")]
    [InlineData("EmgCluster.Recordings")]
    public void Library_matches_its_listing(string library)
    {
        var assembly = Assembly.Load(library);
        var options = new ApiGeneratorOptions
        {
            IncludeAssemblyAttributes = false,
            IncludeTypes = [.. assembly.GetExportedTypes().Where(type => !type.Namespace!.StartsWith("OrleansCodeGen", StringComparison.Ordinal))],
        };
        var (listing, actual) = (Path.Combine(Repository.Root, "src", library, "PublicApi.txt"), assembly.GeneratePublicApi(options).ReplaceLineEndings("\n") + "\n");
        if (Environment.GetEnvironmentVariable("UPDATE_API") == "1")
        {
            File.WriteAllText(listing, actual);
        }

        Assert.True(File.ReadAllText(listing) == actual, $"The public API differs from {listing}. What is released may only grow. If the change is meant, run this test with UPDATE_API=1.");
    }

    [Theory]
    [InlineData("EmgCluster.Grains")]
    [InlineData("EmgCluster.Reports")]
    [InlineData("EmgCluster.Server")]
    [InlineData("EmgCluster.Storage")]
    [InlineData("emg-gateway")]
    [InlineData("emg")]
    public void Other_projects_promise_nothing(string name) =>
        Assert.DoesNotContain(Assembly.Load(name).GetExportedTypes(), type => type.Namespace?.StartsWith("EmgCluster", StringComparison.Ordinal) == true);
}
