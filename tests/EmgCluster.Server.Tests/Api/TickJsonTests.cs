using System.Text.Json;
using EmgCluster.Contracts;
using EmgCluster.Server.Api;

namespace EmgCluster.Server.Tests.Api;

public sealed class TickJsonTests
{
    [Fact]
    public void Streamed_tick_is_written_as_the_API_describes_it()
    {
        var plain = new ChannelTick { Name = "<b>\"Bíceps\"", Envelope = [1.5e-7f, 2], Level = 0.1f, Threshold = 3e12f, State = "active", Grade = "weak" };
        ChannelTick[] ticks = [plain, plain with { Envelope = [], Samples = new List<float> { -1, float.NaN } }];

        Assert.Equal(JsonSerializer.Serialize(ticks, ApiJson.Configure(new(JsonSerializerDefaults.Web))), JsonSerializer.Serialize(ticks, ApiJson.Options));
    }
}
