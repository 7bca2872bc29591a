using System.Buffers;
using System.Diagnostics.CodeAnalysis;

namespace EmgCluster.Protocol;

/// <summary>What a topic carries.</summary>
public enum TopicKind
{
    Frames,
    JsonFrames,
    Ack,
    Error,
    Events,
    Markers,
    MarkerAck,
}

/// <summary>The MQTT topics, all of the form <c>emg/v1/{device}/...</c>.</summary>
public static class Topics
{
    public const string Prefix = "emg/v1/";

    /// <summary>A filter for every device's frames, in both formats.</summary>
    public const string AllFrames = Prefix + "+/frames/#";

    /// <summary>A filter for every device's markers.</summary>
    public const string AllMarkers = Prefix + "+/markers";

    /// <summary>The rule of <see cref="IsValidDevice"/>, for messages.</summary>
    public const string DeviceRule =
        "A device id has 1 to 64 ASCII letters, digits, '-', '_', '.' or ':', and starts with a letter or a digit.";

    private static readonly SearchValues<char> DeviceCharacters = SearchValues.Create(
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.:");

    public static string Frames(string device) => Build(device, "/frames");

    public static string JsonFrames(string device) => Build(device, "/frames/json");

    public static string Ack(string device) => Build(device, "/ack");

    public static string Error(string device) => Build(device, "/error");

    public static string Events(string device) => Build(device, "/events");

    public static string Markers(string device) => Build(device, "/markers");

    public static string MarkerAck(string device) => Build(device, "/markers/ack");

    public static bool IsValidDevice(ReadOnlySpan<char> device) =>
        device.Length is > 0 and <= Limits.MaxDeviceIdLength
        && char.IsAsciiLetterOrDigit(device[0])
        && !device.ContainsAnyExcept(DeviceCharacters);

    /// <summary>False for a topic outside the protocol, and for one whose device id is not valid.</summary>
    public static bool TryParse(string? topic, [NotNullWhen(true)] out string? device, out TopicKind kind)
    {
        device = null;
        kind = default;
        if (topic is null || !topic.StartsWith(Prefix, StringComparison.Ordinal))
        {
            return false;
        }

        var rest = topic.AsSpan(Prefix.Length);
        var slash = rest.IndexOf('/');
        if (slash < 0 || !IsValidDevice(rest[..slash]) || KindOf(rest[(slash + 1)..]) is not { } found)
        {
            return false;
        }

        device = rest[..slash].ToString();
        kind = found;
        return true;
    }

    private static TopicKind? KindOf(ReadOnlySpan<char> suffix) => suffix switch
    {
        "frames" => TopicKind.Frames,
        "frames/json" => TopicKind.JsonFrames,
        "ack" => TopicKind.Ack,
        "error" => TopicKind.Error,
        "events" => TopicKind.Events,
        "markers" => TopicKind.Markers,
        "markers/ack" => TopicKind.MarkerAck,
        _ => null,
    };

    private static string Build(string device, string suffix) =>
        IsValidDevice(device) ? string.Concat(Prefix, device, suffix) : throw new ArgumentException(DeviceRule, nameof(device));
}
