using System.Buffers;
using System.Text;
using System.Text.Json;
using EmgCluster.Server.Access;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EmgCluster.Server.Api;

/// <summary>A response of server-sent events. Sending waits for the subscriber, so a slow one costs no memory.</summary>
internal sealed class EventStream
{
    public const string ContentType = "text/event-stream";

    /// <summary>A subscriber that takes nothing for this long is cut off, so that its place goes to one that reads.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private readonly HttpResponse _response;
    private readonly RequestAudit? _audit;
    private readonly CancellationToken _stop;

    private EventStream(HttpResponse response, CancellationToken stop)
    {
        _response = response;
        _audit = response.HttpContext.Features.Get<RequestAudit>();
        _stop = stop;
    }

    /// <summary>
    /// Runs <paramref name="send"/> until it ends, the subscriber leaves or the server stops. An outage ends the response, and the
    /// subscriber connects again.
    /// </summary>
    public static IResult Result(Func<EventStream, CancellationToken, Task> send) => new Running(send);

    public Task Send<T>(string type, T data)
    {
        Write(type, data);
        return Flush();
    }

    /// <summary>Adds an event, which goes out with the next <see cref="Flush"/>.</summary>
    public void Write<T>(string type, T data, long? id = null)
    {
        _audit?.Note(data);
        var body = _response.BodyWriter;
        Encoding.UTF8.GetBytes(
            id is null ? $"event: {type}\ndata: " : FormattableString.Invariant($"id: {id}\nevent: {type}\ndata: "),
            body);
        using (var json = new Utf8JsonWriter(body, new JsonWriterOptions { SkipValidation = true }))
        {
            JsonSerializer.Serialize(json, data, ApiJson.Options);
        }

        body.Write("\n\n"u8);
    }

    /// <summary>Sends a comment, so that no proxy takes a quiet stream for a dead one.</summary>
    public Task KeepAlive()
    {
        _response.BodyWriter.Write(":\n\n"u8);
        return Flush();
    }

    public async Task Flush()
    {
        try
        {
            if (_audit is not null)
            {
                await _audit.RecordNoted();
            }

            await _response.BodyWriter.FlushAsync(_stop).AsTask().WaitAsync(LongestWait, CancellationToken.None);
        }
        catch (Exception) when (!_stop.IsCancellationRequested)
        {
            // Ending the response in order would send what the audit trail lacks, or wait on for a subscriber that does not read.
            _response.HttpContext.Abort();
            throw;
        }
    }

    private sealed class Running(Func<EventStream, CancellationToken, Task> send) : IResult
    {
        public async Task ExecuteAsync(HttpContext httpContext)
        {
            var response = httpContext.Response;
            var lifetime = httpContext.RequestServices.GetRequiredService<IHostApplicationLifetime>();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(httpContext.RequestAborted, lifetime.ApplicationStopping);
            response.ContentType = ContentType;
            response.Headers.CacheControl = "no-store";
            response.Headers["X-Accel-Buffering"] = "no";
            try
            {
                await response.BodyWriter.WriteAsync("retry: 1000\n\n"u8.ToArray(), stop.Token);
                await send(new EventStream(response, stop.Token), stop.Token);
            }
            catch (Exception failure) when (stop.IsCancellationRequested || Problems.IsOutage(failure))
            {
                // There is nobody to tell, or no way left to tell them.
            }
        }
    }
}
