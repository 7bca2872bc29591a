using System.Text.Json.Nodes;

namespace EmgCluster.Cli.Demo;

/// <summary>Keeps one bed busy: starts its person's programme, ends the session a while after it has finished, and begins again.</summary>
internal sealed class BedRound(DemoApi api, DemoBed bed, DemoPerson person, JsonNode programme)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FinishedShown = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan EndPatience = TimeSpan.FromSeconds(5);

    private string? _session;
    private string? _previous;
    private DateTimeOffset? _finishedAt;

    /// <summary>Beds that run the same programme start it this many seconds apart, so as not to move as one.</summary>
    private int LeadInSeconds => 1 + ((bed.Number - 1) % DemoCast.UsualBeds);

    public async Task RunAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Interval);
        try
        {
            while (await timer.WaitForNextTickAsync(stop))
            {
                await AttendAsync(stop);
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            if (_session is not null)
            {
                using var patience = new CancellationTokenSource(EndPatience);
                Task ending = api.Post($"{_session}/end", null, patience.Token);
                await ending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>Does whatever the bed needs now.</summary>
    public async Task AttendAsync(CancellationToken stop)
    {
        try
        {
            await (_session is null ? BeginAsync(stop) : FollowAsync(_session, stop));
        }
        catch (Exception failure)
            when (failure is HttpRequestException || (failure is TaskCanceledException && !stop.IsCancellationRequested))
        {
            // A visitor may have taken the bed, deleted its session or stopped a silo. The next turn looks afresh.
            _session = null;
        }
    }

    private async Task BeginAsync(CancellationToken stop)
    {
        var open = (await api.Get($"sessions?ward={DemoStaff.Ward}&bed={bed.Id}&state=open", stop))["items"]!.AsArray();
        var started = open.FirstOrDefault(session => !(bool)session!["automatic"]! && session["continues"] is null);
        var channels = bed.Muscles
            .Index()
            .Where(each => each.Item.Muscle is not null)
            .Select(each => new
            {
                device = bed.Id,
                channel = DemoBed.Channel(each.Index),
                muscle = each.Item.Muscle,
                side = each.Item.Side,
                mvc = each.Item.Mvc,
            });
        var request = new { ward = DemoStaff.Ward, bed = bed.Id, person = person.Code, channels, programme };
        started ??= await api.Post("sessions", request, stop);
        _session = (string?)started["person"] == person.Code ? $"sessions/{started["id"]}" : null;
        _finishedAt = null;
    }

    private async Task FollowAsync(string session, CancellationToken stop)
    {
        var status = await api.Get(session, stop);
        if ((string?)status["state"] != "open")
        {
            _session = null;
            return;
        }

        var signalSeconds = (double?)status["channels"]!.AsArray().FirstOrDefault()?["seconds"];
        switch ((string?)status["programme"]?["state"])
        {
            case "waiting" when signalSeconds >= LeadInSeconds:
                await api.Post($"{session}/programme/start", null, stop);
                break;
            case "finished":
                _finishedAt ??= DateTimeOffset.UtcNow;
                if (DateTimeOffset.UtcNow - _finishedAt >= FinishedShown)
                {
                    await TurnOverAsync(session, stop);
                }

                break;
        }
    }

    /// <summary>Only the latest finished visit is kept, or a demo that runs all day would bury the course under hundreds.</summary>
    private async Task TurnOverAsync(string session, CancellationToken stop)
    {
        await api.Put($"{session}/ratings", PastVisits.Ratings(recovery: 1, Random.Shared), stop);
        await api.Post($"{session}/end", null, stop);
        var outdated = _previous;
        _previous = session;
        await BeginAsync(stop);

        // The device streams on between two visits, into an automatic session of a moment's length.
        var newest = (await api.Get($"sessions?device={bed.Id}&state=closed&limit=1", stop))["items"]!.AsArray().FirstOrDefault();
        var between = newest?["person"] is null && (bool?)newest?["automatic"] == true ? $"sessions/{newest["id"]}" : null;
        foreach (var spent in new[] { between, outdated }.OfType<string>())
        {
            await api.Send(HttpMethod.Delete, spent, null, stop);
        }
    }
}
