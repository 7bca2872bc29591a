using EmgCluster.Analysis;
using EmgCluster.Grains;
using EmgCluster.Server.Live;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace EmgCluster.Server.Hosting;

/// <summary>Logs go to standard error. Metrics, traces and logs also go to <c>OTEL_EXPORTER_OTLP_ENDPOINT</c>, if that is set.</summary>
internal static class TelemetrySetup
{
    public static void AddTelemetry(this WebApplicationBuilder builder, ServerOptions options)
    {
        builder.Services.AddMetrics();
        builder.Logging
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(Telemetry.Name, LogLevel.Information)
            .AddFilter(typeof(Peer).FullName, LogLevel.Warning)
            .AddFilter(typeof(Witness).FullName, LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.Server.Kestrel.Connections", LogLevel.Error) // It warns of each connection past the limit.
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error) // It warns that keys are as open as the database.
            .AddFilter("Microsoft.AspNetCore", LogLevel.Warning) // Below this it logs paths, which may hold a person's code.

            // Orleans gives a stack trace for each call that meets an outage, which is tried again and logged once elsewhere.
            // Only its word on silos that cannot be reached while joining is kept.
            .AddFilter("Orleans", LogLevel.Critical)
            .AddFilter("Orleans.Runtime.MembershipService.MembershipAgent", LogLevel.Error)
            .AddFilter(typeof(ILogger).FullName, LogLevel.Critical)
            .AddFilter("Polly", LogLevel.Critical)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));
        if (!options.Quiet)
        {
            builder.Logging
                .AddSimpleConsole(console =>
                {
                    console.SingleLine = true;
                    console.UseUtcTimestamp = true;
                    console.TimestampFormat = "yyyy-MM-ddTHH:mm:ssZ ";
                })
                .AddConsole(console =>
                {
                    console.LogToStandardErrorThreshold = LogLevel.Trace;
                    console.QueueFullMode = Microsoft.Extensions.Logging.Console.ConsoleLoggerQueueFullMode.DropWrite;
                });
        }

        if (options.LogsWarningsOnly)
        {
            builder.Logging.AddFilter<Microsoft.Extensions.Logging.Console.ConsoleLoggerProvider>(nameof(EmgCluster), LogLevel.Warning);
        }

        if (string.IsNullOrWhiteSpace(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            return;
        }

        builder.Services
            .AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource.AddService("emgcluster", serviceVersion: AnalysisReport.ProductVersion).AddEnvironmentVariableDetector())
            .WithLogging(_ => { }, logging => logging.IncludeFormattedMessage = true)
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name).AddAspNetCoreInstrumentation().AddRuntimeInstrumentation())
            .WithTracing(tracing => tracing.AddSource(Telemetry.Name).AddAspNetCoreInstrumentation(http =>
            {
                http.Filter = request => request.Request.Path != "/health";

                // A path or a query may hold a person's code. The route says enough.
                http.EnrichWithHttpResponse = (activity, _) => activity.SetTag("url.path", null).SetTag("url.query", null);
            }))
            .UseOtlpExporter();
    }
}
