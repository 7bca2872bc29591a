using System.Globalization;

namespace EmgCluster.Server.Visits;

/// <summary>The reader's time zone, in which a record gives its times and a course counts its days.</summary>
internal sealed record LocalZone(TimeZoneInfo Zone)
{
    public const string Description =
        "`tz` is a time zone such as `Europe/Zurich`, an offset such as `+01:00`, or several with commas between, "
        + "of which the first that the server knows is used. Without it, the server's own zone is used.";

    private const int LongestText = 200;
    private static readonly TimeSpan LargestOffset = TimeSpan.FromHours(14);

    /// <summary>A browser may name a zone that the server lacks, so it can give its offset as a second choice.</summary>
    /// <exception cref="RefusalException">No choice is a zone or an offset.</exception>
    public static LocalZone Of(string? choices)
    {
        if (string.IsNullOrEmpty(choices))
        {
            return new LocalZone(TimeZoneInfo.Local);
        }

        var zone = choices.Length <= LongestText ? choices.Split(',').Select(Find).FirstOrDefault(found => found is not null) : null;
        return new LocalZone(zone
            ?? throw new RefusalException(Refusal.Invalid, "tz must be a time zone such as Europe/Zurich, or an offset such as +01:00."));
    }

    public DateTimeOffset At(DateTimeOffset time) => TimeZoneInfo.ConvertTime(time, Zone);

    public DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(At(time).DateTime);

    /// <summary>Such as 3 Mar 2026, 14:05.</summary>
    public string Text(DateTimeOffset time) => At(time).ToString("d MMM yyyy, HH:mm", CultureInfo.InvariantCulture);

    /// <summary>Such as 3 Mar 2026, 14:05 to 14:32 (UTC+01:00).</summary>
    public string Text(DateTimeOffset from, DateTimeOffset? to)
    {
        var end = to switch
        {
            null => "",
            { } time when DayOf(time) == DayOf(from) => At(time).ToString("' to 'HH:mm", CultureInfo.InvariantCulture),
            { } time => $" to {Text(time)}",
        };
        var offset = At(from).Offset == TimeSpan.Zero ? "" : At(from).ToString("zzz", CultureInfo.InvariantCulture);
        return $"{Text(from)}{end} (UTC{offset})";
    }

    private static TimeZoneInfo? Find(string choice)
    {
        // A plus that was not escaped in a query arrives as a space.
        if (TimeSpan.TryParseExact(choice.TrimStart('+', '-', ' '), @"hh\:mm", CultureInfo.InvariantCulture, out var offset))
        {
            return offset <= LargestOffset
                ? TimeZoneInfo.CreateCustomTimeZone(choice, choice[0] == '-' ? -offset : offset, null, null)
                : null;
        }

        var isName = choice.Length > 0
            && char.IsAsciiLetter(choice[0])
            && choice.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '+');
        return isName && TimeZoneInfo.TryFindSystemTimeZoneById(choice, out var zone) ? zone : null;
    }
}
