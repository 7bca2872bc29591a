using EmgCluster.Contracts;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Visits;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Courses;

/// <summary>Where one person on a course stands today.</summary>
/// <param name="State"><c>due</c>, <c>inSession</c>, <c>finished</c>, or <c>notDue</c> once the week's visits are made.</param>
/// <param name="Session">The one that is open, or else the last visit of this week of the course.</param>
internal sealed record RotaEntry(string Person, string State, CourseWeek Week, string? Session, DateTimeOffset? SessionAt);

/// <summary>Holds people's sessions against their courses.</summary>
internal sealed class CourseBook(CourseStore courses, SessionStore sessions, IGrainFactory grains, TimeProvider clock)
{
    /// <summary>A false start is no visit, and nor are late samples of one that has been counted.</summary>
    public static bool IsVisit(SessionStatus session) => session switch
    {
        not { State: "closed", Continues: null } => false,
        { Programme: { } programme } => programme.Steps.Any(step => step.Done > 0),
        _ => session.Channels.Any(channel => channel.Repetitions > 0),
    };

    public DateOnly Today(LocalZone zone) => zone.DayOf(clock.GetUtcNow());

    /// <param name="wards">Whose sessions the caller may see; null is all.</param>
    public async Task<Attendance> AttendanceOf(string person, Course course, LocalZone zone, IReadOnlyCollection<string>? wards)
    {
        var since = await SessionsSince(person, course.StartsOn, zone, wards);
        return Attendance.Of(course, since.Where(IsVisit).Select(visit => zone.DayOf(visit.OpenedAt)), Today(zone));
    }

    /// <summary>Each of the ward's people whose course includes today.</summary>
    public async Task<List<RotaEntry>> RotaOf(string ward, LocalZone zone, IReadOnlyCollection<string>? wards)
    {
        var today = Today(zone);
        var rota = new List<RotaEntry>();
        foreach (var (person, course) in await courses.InWardAsync(ward))
        {
            if (course.StartsOn > today || course.EndsOn < today)
            {
                continue;
            }

            var thisWeek = course with { StartsOn = today.AddDays(-((today.DayNumber - course.StartsOn.DayNumber) % Attendance.WeekDays)) };
            var week = await SessionsSince(person, thisWeek.StartsOn, zone, wards);
            var days = week.Where(IsVisit).Select(visit => zone.DayOf(visit.OpenedAt)).ToList();
            var attendance = Attendance.Of(thisWeek, days, today);
            var open = week.LastOrDefault(session => session is { State: "open", Continues: null });
            var state = open is not null ? "inSession" : attendance.Due ? "due" : days.Contains(today) ? "finished" : "notDue";
            var shown = open ?? week.LastOrDefault(IsVisit);
            rota.Add(new RotaEntry(person, state, attendance.Weeks[^1], shown?.Id, shown?.OpenedAt));
        }

        return rota;
    }

    private async Task<List<SessionStatus>> SessionsSince(string person, DateOnly day, LocalZone zone, IReadOnlyCollection<string>? wards)
    {
        // The day starts within 24 hours of its start in UTC, whatever the zone.
        var filter = new SessionFilter
        {
            Person = person,
            Wards = wards,
            From = new DateTimeOffset(day.AddDays(-1), TimeOnly.MinValue, TimeSpan.Zero),
        };
        var ids = (await sessions.ListAsync(filter, int.MaxValue)).OrderBy(session => session.OpenedAt).Select(session => session.Id);
        var statuses = await grains.StatusesOf(ids);

        return statuses.FindAll(status => status.State == "open" || zone.DayOf(status.OpenedAt) >= day);
    }
}
