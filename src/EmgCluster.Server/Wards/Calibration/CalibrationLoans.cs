using EmgCluster.Server.Wards.Control;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Calibration;

/// <summary>Lends a person's calibrations to their later sessions, and takes back one that turns out not to be theirs.</summary>
internal sealed class CalibrationLoans(
    CalibrationStore calibrations,
    SessionStore sessions,
    TrackStore tracks,
    ErasureStore erasures,
    SessionEditor editor)
{
    /// <summary>
    /// A channel keeps what was measured on it in this session.
    /// Otherwise it takes the latest calibration of its person and muscle, whenever either changes.
    /// </summary>
    public Task<SessionRecord> Borrow(SessionRecord before, SessionRecord edited) => Refill(edited, setup =>
    {
        var earlier = before.Plan.SetupOf(setup.Device, setup.Channel);

        // Clearing the name of an ended session's muscle does not say that it was another one.
        var isSameMuscle = KeyOf(earlier) == KeyOf(setup) || (setup.Muscle is null && edited.Phase != SessionPhase.Open);
        return setup.Calibration?.Session != edited.Id && !(before.Person == edited.Person && isSameMuscle);
    });

    /// <summary>Follows a change of the lender's person or muscles. Doing so again changes nothing.</summary>
    public async Task Review(SessionRecord lender)
    {
        bool IsOfAnotherMuscle(ChannelSetup setup) => lender.Plan.Channels.Any(own =>
            own.Calibration == setup.Calibration && own.Muscle is not null && setup.Muscle is not null && KeyOf(own) != KeyOf(setup));

        bool IsWrong(SessionRecord borrower, ChannelSetup setup) =>
            setup.Calibration?.Session == lender.Id && (borrower.Person != lender.Person || IsOfAnotherMuscle(setup));

        var borrowers = await BorrowersFrom(lender);
        foreach (var borrower in borrowers.Where(borrower => borrower.Plan.Channels.Any(setup => IsWrong(borrower, setup))))
        {
            await editor.Edit(borrower.Id, session => Refill(session, setup => IsWrong(session, setup)));
        }
    }

    /// <summary>Before a session is erased: leaves no copy of its calibrations in the sessions that are to remain.</summary>
    public async Task Recall(SessionRecord lender, Func<SessionRecord, bool> from)
    {
        foreach (var borrower in (await BorrowersFrom(lender)).Where(from))
        {
            bool IsLent(ChannelSetup setup) => setup.Calibration?.Session == lender.Id;
            if (borrower.Plan.Channels.Any(IsLent))
            {
                await editor.Edit(borrower.Id, session => Refill(session, IsLent, except: lender.Id));
            }

            await erasures.ForgetEarlierScoringAsync(borrower.Id, await tracks.OfSessionAsync(borrower.Id));
        }
    }

    private static string? KeyOf(ChannelSetup setup) => setup.Muscle is { } muscle ? CalibrationStore.KeyOf(muscle, setup.Side) : null;

    private async Task<IEnumerable<SessionRecord>> BorrowersFrom(SessionRecord lender)
    {
        bool HasLendersCalibration(SessionRecord session) => session.Plan.Channels.Any(setup => setup.Calibration?.Session == lender.Id);

        if (!HasLendersCalibration(lender))
        {
            return [];
        }

        var naming = await sessions.ListAsync(new SessionFilter { Naming = lender.Id }, int.MaxValue);
        return naming.Where(other =>
            other.Id != lender.Id && (other.Plan.BorrowedFrom.Contains(lender.Id) || HasLendersCalibration(other)));
    }

    /// <summary>Gives the chosen channels what their person and muscle had by the session's end.</summary>
    private async Task<SessionRecord> Refill(SessionRecord session, Func<ChannelSetup, bool> chosen, string? except = null)
    {
        var channels = new List<ChannelSetup>();
        foreach (var setup in session.Plan.Channels)
        {
            var latest =
                !chosen(setup) ? setup.Calibration
                : session.Person is { } person && setup.Muscle is { } muscle
                    ? await calibrations.LatestAsync(person, muscle, setup.Side, session.ClosedAt)
                : null;
            latest = latest?.Session == except ? null : latest;

            // A clinician's answer on using an earlier MVC holds only for the calibration that it was given for.
            var answer = setup.Calibration is null || latest == setup.Calibration ? setup.UseEarlierMvc : null;
            channels.Add(setup with { Calibration = latest, UseEarlierMvc = answer });
        }

        var lenders = session.Plan.Channels
            .Select(setup => setup.Calibration?.Session)
            .OfType<string>()
            .Where(lender => lender != session.Id);
        return session with
        {
            Plan = session.Plan with { Channels = channels, BorrowedFrom = [.. session.Plan.BorrowedFrom.Union(lenders)] },
        };
    }
}
