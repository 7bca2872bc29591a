using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Limiting;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Calibration;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Sessions.Views;
using EmgCluster.Storage;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Control;

/// <summary>
/// Starts and changes sessions: checks a request against the register, finds the person's calibrations, and brings the devices in.
/// </summary>
internal sealed class SessionPlanner(
    WardRegister register, DeviceStore devices, SessionStore sessions, TrackStore tracks, CalibrationLoans loans, SessionEditor editor,
    SessionAllowance allowance, IGrainFactory grains, TimeProvider clock)
{
    /// <summary>A cluster recovers from the death of a silo in less than this.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(250);

    public async Task<SessionStatus> Start(Caller caller, SessionRequest request)
    {
        var ward = await register.Ward(caller, request.Ward ?? EmgStreams.DefaultWard, Refusal.Invalid);
        var now = clock.StoredNow();
        if (request.Devices is null)
        {
            var bed = request.Bed is null ? null : await register.Bed(ward.Id, request.Bed, Refusal.Invalid);
            var inWard = await devices.InWardAsync(ward.Id);
            request.Devices = [.. inWard.Where(device => bed is not null && device.Bed == bed.Id).Select(device => device.Id)];
        }

        var empty = new SessionRecord(SessionRecord.NewId(now), ward.Id, null, null, new SessionPlan(), now);
        var planned = await Apply(caller, empty, request);
        var status = await allowance.Within(ward.Id, () => Open(planned));
        await BringDevices(empty, status);
        return status;
    }

    public async Task<SessionStatus> Change(Caller caller, string id, SessionRequest request)
    {
        var (before, status) = await editor.Edit(id, session => Apply(caller, session, request));
        if (before.Phase == SessionPhase.Open)
        {
            await BringDevices(before, status);
        }

        if (request.Has(nameof(request.Person)) || request.Has(nameof(request.Channels)))
        {
            await MoveLateSamples(before, status);
            await loans.Review(await sessions.RequireAsync(id));
        }

        return status;
    }

    /// <summary>A start whose answer was lost may have been stored, so it is repeated until that is known.</summary>
    private async Task<SessionStatus> Open(SessionRecord session)
    {
        for (var started = clock.GetTimestamp(); ; await Task.Delay(RetryDelay, clock))
        {
            try
            {
                return await grains.GetGrain<ISessionControl>(session.Id).Start(session);
            }
            catch (Exception failure)
                when (Problems.IsOutage(failure)
                    && failure is not (WriteConflictException or StorageUnavailableException)
                    && clock.GetElapsedTime(started) < StartPatience)
            {
                // The silo that had the session is gone, and another will take it.
            }
        }
    }

    /// <summary>A backlog that was filed under the session's person follows the session to the right one.</summary>
    private async Task MoveLateSamples(SessionRecord before, SessionStatus after)
    {
        if (before.Person == after.Person)
        {
            return;
        }

        var continuing = await sessions.ListAsync(new SessionFilter { Continues = before.Id }, int.MaxValue);
        foreach (var late in continuing.Where(late => late.Plan.IsLate && late.Person == before.Person && late.Person is not null))
        {
            await editor.Edit(late.Id, session =>
                loans.Borrow(session, session with { Person = after.Person, Ward = after.Ward, Bed = after.Bed }));
        }
    }

    private async Task<SessionRecord> Apply(Caller caller, SessionRecord before, SessionRequest request)
    {
        caller.Require(before.Ward);
        var session = await Locate(caller, before, request) with { Plan = before.Plan.With(request) };
        if (before.Phase != SessionPhase.Open)
        {
            return await Correct(before, session);
        }

        // A session that somebody has taken charge of must outlast its stream.
        var isTakenInCharge =
            session.Person is not null || session.Plan.Programme is not null || !session.Plan.Devices.SequenceEqual(before.Plan.Devices);
        var automatic = before.Plan.IsLate || (before.Plan.Automatic && !isTakenInCharge);
        if (!automatic && session.Bed is { } bed && await sessions.StartedOnAsync(session.Ward, bed) is { } other && other != session.Id)
        {
            throw new RefusalException(Refusal.Conflict, $"Bed {bed} has an open session. End that session first.");
        }

        foreach (var device in session.Plan.Devices.Except(before.Plan.Devices))
        {
            if (await register.PlaceOf(caller, device) is { } place && place.Ward != session.Ward)
            {
                throw new RefusalException(Refusal.Conflict, $"Device {device} is in ward {place.Ward}. Place it in {session.Ward} first.");
            }
        }

        var clinician = before.Plan.Clinician ?? (automatic ? null : caller.Name);
        return await loans.Borrow(before, session with { Plan = session.Plan with { Automatic = automatic, Clinician = clinician } });
    }

    private async Task<SessionRecord> Correct(SessionRecord ended, SessionRecord edited)
    {
        if (!edited.Plan.MayReplace(ended.Plan))
        {
            throw new RefusalException(
                Refusal.Conflict,
                "The session has ended, so only its ward, bed, person and channel names can change. "
                + "To try other settings, analyse it again.");
        }

        // Which of an upload's channels count is settled only by the plan that it is given afterwards.
        var recorded = ReportedChannel.Of(await tracks.OfSessionAsync(ended.Id)).Select(channel => channel.Series.Id);
        var hasNoScope = ended.Plan.Upload is not null && ended.Plan.Channels.All(setup => setup.Muscle is null && setup.InUse is null);
        return await loans.Borrow(
            ended,
            hasNoScope ? edited : edited with { Plan = Corrections.KeepingScope(ended.Plan, edited.Plan, recorded) });
    }

    private async Task<SessionRecord> Locate(Caller caller, SessionRecord before, SessionRequest request)
    {
        var ward = request.Ward is null ? before.Ward : (await register.Ward(caller, request.Ward, Refusal.Invalid)).Id;
        var moved = ward != before.Ward;
        var bed = request.Has(nameof(request.Bed)) ? request.Bed : moved ? null : before.Bed;
        var person = request.Has(nameof(request.Person)) ? request.Person : before.Person;
        if (bed is not null && (moved || bed != before.Bed))
        {
            await register.Bed(ward, bed, Refusal.Invalid);
        }

        if (person is not null && (moved || person != before.Person))
        {
            var found = await register.Person(caller, person, Refusal.Invalid);
            Require.That(
                found.Ward == ward,
                $"That person belongs to ward {found.Ward}, and the session to {ward}. Give the person's ward, or move them.");
            person = found.Code;
        }

        return before with { Ward = ward, Bed = bed, Person = person };
    }

    /// <summary>A device is placed in its session's ward, so that what it sends after the session stays there too.</summary>
    private async Task BringDevices(SessionRecord before, SessionStatus session)
    {
        foreach (var device in session.Devices)
        {
            var place = await devices.FindAsync(device);
            if (place is null || (place.Ward == before.Ward && before.Ward != session.Ward))
            {
                await devices.PutAsync(new DevicePlace(device, session.Ward, session.Bed));
            }
        }

        var joining = session.Automatic ? [] : session.Devices.Select(device => Join(device, session.Id));
        var leaving = before.Plan.Devices.Except(session.Devices);
        await Task.WhenAll(leaving.Select(device => grains.GetGrain<IDeviceGrain>(device).Leave(session.Id, TrackState.Cut)));

        // The session is stored, so the caller must not be told that it failed. The next sweep fetches a device that could not be reached.
        await Task.WhenAll(joining).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>
    /// Until a device has joined, its samples go to nobody, so an outage is waited out before the therapist is told to begin.
    /// </summary>
    private async Task Join(string device, string session)
    {
        for (var started = clock.GetTimestamp(); ; await Task.Delay(RetryDelay, clock))
        {
            try
            {
                await grains.GetGrain<IDeviceGrain>(device).Join(session);
                return;
            }
            catch (Exception failure) when (Problems.IsOutage(failure) && clock.GetElapsedTime(started) < StartPatience)
            {
                // Joining twice does no more than joining once.
            }
        }
    }
}
