using System.Globalization;
using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.WardFeed;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace EmgCluster.Server.WardFeed;

/// <summary>Where a follower who asked for <c>now</c> begins.</summary>
internal sealed record FeedStart(long Cursor);

internal static class WardFeedRoutes
{
    public const string Now = "now";
    public const string StartEvent = "start";
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan OutagePause = TimeSpan.FromMilliseconds(500);

    public static void MapWardFeed(this IEndpointRouteBuilder api) =>
        api.MapGet("/wards/{ward}/events", Follow)
            .Allow(Role.Viewer, Scope.Ward)
            .WithTags("Live")
            .WithSummary("Follow the lasting events of all of a ward's sessions")
            .WithDescription(
                "Server-sent events, each once, and each session's in order. An event's `id` is its cursor, which is good at any silo. "
                + "They follow the cursor in `Last-Event-ID` or `after`. 0 is the beginning. "
                + $"With `{Now}`, a `{StartEvent}` event gives the present cursor first.")
            .Produces<SessionEvent>(contentType: EventStream.ContentType);

    private static async Task<IResult> Follow(
        Caller caller, WardRegister register, WardLog log, IGrainFactory grains, TimeProvider clock,
        string ward, [FromHeader(Name = "Last-Event-ID")] string? lastEventId, string after = "0")
    {
        await register.Ward(caller, ward, Refusal.NotFound);
        var cursor = Parse(string.IsNullOrEmpty(lastEventId) ? after : lastEventId);
        if (cursor > await log.LatestAsync(ward))
        {
            throw new RefusalException(
                Refusal.Conflict,
                "The ward has not reached this cursor. "
                + "It is another ward's, or the database has been restored. Start again from 0 or now.");
        }

        if (cursor is null)
        {
            var present = await log.AppendAsync(ward, sessions: null);
            return EventStream.Result(async (stream, stop) =>
            {
                stream.Write(StartEvent, new FeedStart(present), present);
                await stream.Flush();
                await Send(ward, present, log, grains, clock, stream, stop);
            });
        }

        return EventStream.Result((stream, stop) => Send(ward, cursor.Value, log, grains, clock, stream, stop));
    }

    /// <summary>Null is now.</summary>
    private static long? Parse(string cursor) => cursor == Now ? null
        : long.TryParse(cursor, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw new RefusalException(Refusal.Invalid, $"after and Last-Event-ID must be the id of an earlier event, 0 or {Now}.");

    private static async Task Send(
        string ward,
        long after,
        WardLog log,
        IGrainFactory grains,
        TimeProvider clock,
        EventStream stream,
        CancellationToken stop)
    {
        var feed = grains.GetGrain<IWardEventsWait>(ward);
        var sentAt = clock.GetTimestamp();
        while (true)
        {
            if (await HasMore(feed, after, stop))
            {
                var page = await log.ReadAsync(ward, after, EventStore.LargestPage);
                foreach (var news in page.Events)
                {
                    stream.Write(news.Event.Type, news.Event, news.Cursor);
                }

                await stream.Flush();
                after = page.Cursor;
                sentAt = clock.GetTimestamp();
            }
            else if (clock.GetElapsedTime(sentAt) > KeepAliveInterval)
            {
                await stream.KeepAlive();
                sentAt = clock.GetTimestamp();
            }
        }
    }

    /// <summary>The loss of another silo is waited out, so that the follower keeps its connection.</summary>
    private static async Task<bool> HasMore(IWardEventsWait feed, long after, CancellationToken stop)
    {
        try
        {
            return await feed.WaitForMore(after).WaitAsync(stop) > after;
        }
        catch (Exception failure) when (Problems.IsOutage(failure))
        {
            await Task.Delay(OutagePause, stop);
            return false;
        }
    }
}
