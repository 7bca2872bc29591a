using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Grains.Devices;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Access;
using EmgCluster.Server.Api;
using EmgCluster.Server.Wards.Register;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Control;

/// <summary>Starts and changes sessions: checks a request against the register, finds the person's calibrations, and brings the devices in.</summary>
internal sealed class SessionPlanner(
    WardRegister register, DeviceStore devices, SessionStore sessions, CalibrationStore calibrations, SessionEditor editor, IGrainFactory grains, TimeProvider clock)
{
    public async Task<SessionStatus> Start(Caller caller, SessionRequest request)
    {
        var (ward, now) = (await register.Ward(caller, request.Ward ?? EmgStreams.DefaultWard, Refusal.Invalid), clock.StoredNow());
        if (request.Devices is null)
        {
            var bed = request.Bed is null ? null : await register.Bed(ward.Id, request.Bed, Refusal.Invalid);
            request.Devices = [.. (await devices.InWardAsync(ward.Id)).Where(device => bed is not null && device.Bed == bed.Id).Select(device => device.Id)];
        }

        var empty = new SessionRecord(SessionRecord.NewId(now), ward.Id, null, null, new SessionPlan(), now);
        var status = await grains.GetGrain<ISessionControl>(empty.Id).Start(await Apply(caller, empty, request));
        await BringDevices(empty, status);
        return status;
    }

    public async Task<SessionStatus> Change(Caller caller, string id, SessionRequest request)
    {
        var (before, status) = await editor.Edit(id, session => Apply(caller, session, request));
        await (before.Phase == SessionPhase.Open ? BringDevices(before, status) : Task.CompletedTask);
        return status;
    }

    private async Task<SessionRecord> Apply(Caller caller, SessionRecord before, SessionRequest request)
    {
        caller.Require(before.Ward);
        var session = await Locate(caller, before, request) with { Plan = before.Plan.With(request) };
        if (before.Phase != SessionPhase.Open)
        {
            return session.Plan.JudgesLike(before.Plan) ? session
                : throw new RefusalException(Refusal.Conflict, "The session has ended, so only its ward, bed, person and channel names can change. To try other settings, analyse it again.");
        }

        // A session that somebody has taken charge of must outlast its stream.
        var automatic = before.Plan.Automatic && session.Person is null && session.Plan.Devices.SequenceEqual(before.Plan.Devices);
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

        return session with { Plan = session.Plan with { Automatic = automatic, Channels = await Calibrated(before, session) } };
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

        if (person is not null && (moved || person != before.Person) && (await register.Person(caller, person, Refusal.Invalid)).Ward is var home)
        {
            Require.That(home == ward, $"That person belongs to ward {home}, and the session to {ward}. Give the person's ward, or move them.");
        }

        return before with { Ward = ward, Bed = bed, Person = person };
    }

    /// <summary>A channel keeps what was measured on it in this session. Otherwise it takes the latest of its person and muscle, whenever either changes.</summary>
    private async Task<List<ChannelSetup>> Calibrated(SessionRecord before, SessionRecord session)
    {
        var channels = new List<ChannelSetup>();
        foreach (var setup in session.Plan.Channels)
        {
            var earlier = before.Plan.SetupOf(setup.Device, setup.Channel);
            var stands = setup.Calibration?.Session == session.Id || (before.Person, earlier.Muscle, earlier.Side) == (session.Person, setup.Muscle, setup.Side);
            channels.Add(stands ? setup : setup with
            {
                Calibration = session.Person is { } person && setup.Muscle is { } muscle ? await calibrations.LatestAsync(person, muscle, setup.Side) : null,
            });
        }

        return channels;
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

        var joining = session.Automatic ? [] : session.Devices.Select(device => grains.GetGrain<IDeviceGrain>(device).Join(session.Id));
        await Task.WhenAll(joining.Concat(before.Plan.Devices.Except(session.Devices).Select(device => grains.GetGrain<IDeviceGrain>(device).Leave(session.Id, TrackState.Cut))));
    }
}
