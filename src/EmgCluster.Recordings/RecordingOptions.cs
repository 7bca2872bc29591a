namespace EmgCluster.Recordings;

/// <summary>What a user can tell <see cref="Recording.Open"/> that a file does not.</summary>
public sealed record RecordingOptions
{
    /// <summary>Samples a second. It replaces whatever the file states or implies.</summary>
    public double? Rate { get; init; }

    /// <summary>Samples a second, only for a file that neither states nor implies a rate.</summary>
    public double? FallbackRate { get; init; }
}
