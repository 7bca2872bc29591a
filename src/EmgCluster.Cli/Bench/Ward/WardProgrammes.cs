using System.Net.Http.Json;
using static System.FormattableString;

namespace EmgCluster.Cli.Bench.Ward;

/// <summary>Starts a session on every bed, with a programme that scores all of its channels for the whole run.</summary>
internal static class WardProgrammes
{
    /// <summary>Well within the server's default limit on one ward's sessions.</summary>
    private const int BedsInWard = 32;

    private const int WorkSeconds = 2;
    private const int RestSeconds = 2;
    private const int TriesInStep = 15;

    /// <summary>The server takes a programme of this many steps, which last a minute each here.</summary>
    private const int MostSteps = 100;

    /// <summary>Between the simulated muscles' rest and their effort.</summary>
    private const double GoalMicrovolts = 20;

    public static TimeSpan Longest => TimeSpan.FromSeconds(MostSteps * TriesInStep * (WorkSeconds + RestSeconds));

    /// <summary>Each programme begins with its bed's first sample.</summary>
    /// <exception cref="IOException">The server refused a request.</exception>
    public static async Task Start(WardPlan plan, Uri server, CancellationToken stop)
    {
        var goals = new[] { new { aboveMicrovolts = GoalMicrovolts } };
        var step = new { kind = "timed", count = TriesInStep, workSeconds = WorkSeconds, restSeconds = RestSeconds, goals };
        var programme = new { steps = Enumerable.Repeat(step, (int)Math.Ceiling(MostSteps * ((plan.WarmUp + plan.Measured) / Longest))) };
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server };
        for (var bed = 0; bed < plan.Beds; bed++)
        {
            var ward = Invariant($"ward-{bed / BedsInWard}");
            var device = WardLoad.DeviceOf(bed);
            if (bed % BedsInWard == 0)
            {
                await Require(http.PutAsJsonAsync($"/api/wards/{ward}", new { }, stop), stop);
            }

            await Require(http.PutAsJsonAsync($"/api/devices/{device}", new { ward }, stop), stop);
            await Require(http.PostAsJsonAsync("/api/sessions", new { ward, devices = new[] { device }, programme }, stop), stop);
        }
    }

    private static async Task Require(Task<HttpResponseMessage> request, CancellationToken stop)
    {
        using var answer = await request;
        if (!answer.IsSuccessStatusCode)
        {
            throw new IOException($"The server would not start a programme: {await answer.Content.ReadAsStringAsync(stop)}");
        }
    }
}
