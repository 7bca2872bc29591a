using System.Text.Json;

namespace EmgCluster.Sessions.Ledger;

/// <summary>Enters what a pipeline found in the ledger, as the session sees it.</summary>
internal static class SessionFindings
{
    public static void Enter(this Session session, Track track, int channel, Finding finding)
    {
        var score = session.Scores.Channel(track.Number, track.Format.Channels[channel]);

        // The pipeline's alert rests on a baseline from another phase. The set has a trend and an alert of its own in this one.
        if (finding is FatigueAlert && score.Fatigue.IsRebased)
        {
            return;
        }

        Raise(finding);
        if (finding is Repetition && score.Fatigue.OwnAlert is { } alert)
        {
            Raise(alert);
        }

        void Raise(Finding found) =>
            session.AlertOn(session.Raise(FindingEvents.Of(track, channel, found), found, news => Described(news, found)), found);

        SessionEvent Described(SessionEvent news, Finding found) =>
            found switch
            {
                Contraction contraction => news with { Detail = Judged(news.Detail!, session.Scores.Judged(score).Describe(contraction)) },
                Repetition repetition when score.Fatigue.IsRebased =>
                    news with { Detail = AnalysisJson.Serialize(score.Rebased(repetition)) },
                _ => news,
            };
    }

    /// <summary>Adds how the contraction stands at this moment. The report has the last word, since the plan can change.</summary>
    private static string Judged(string finding, ContractionReport verdict)
    {
        var share = verdict.MvcPercent is { } percent && double.IsFinite(percent) ? percent : (double?)null;
        var standing = JsonSerializer.Serialize(
            new Standing(verdict.Minor, share, verdict.IsGood, verdict.Calibration, verdict.SetAside), JsonSerializerOptions.Web);

        // Two JSON objects become one.
        return string.Concat(finding.AsSpan(..^1), ",", standing.AsSpan(1));
    }

    private sealed record Standing(bool Minor, double? MvcPercent, bool IsGood, bool Calibration, string? SetAside);
}
