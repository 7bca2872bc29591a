namespace EmgCluster.EndToEnd.Tests.Faults;

public class SiloCollectorTests
{
    [Theory]
    [InlineData("0x40000000", true)]
    [InlineData("0x10000000", false)]
    public async Task A_silo_takes_the_large_GC_budget_only_if_its_heap_has_room(string heapLimit, bool takesIt)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "A silo sets its own budget only on Linux.");
        using var silo = new ServerProcess { Environment = { ["DOTNET_GCHeapHardLimit"] = heapLimit } };

        await silo.Start();

        var variables = (await File.ReadAllTextAsync($"/proc/{silo.Process.Id}/environ")).Split('\0');
        Assert.Equal(takesIt, variables.Contains("DOTNET_GCgen0size=8000000"));
        Assert.Equal(takesIt, variables.Contains("DOTNET_gcServer=1"));
        Assert.True(await silo.IsHealthy());
    }
}
