using EmgCluster.Contracts;
using EmgCluster.Grains;
using EmgCluster.Server.Access;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Wards.Register;

/// <summary>Finds what a request names, and refuses what does not exist or is not the caller's.</summary>
internal sealed class WardRegister(WardStore wards, PersonStore people, DeviceStore devices)
{
    /// <param name="missing">NotFound for a name in the path, and Invalid for one in the body.</param>
    public async Task<Ward> Ward(Caller caller, string? id, Refusal missing)
    {
        id = Text.Id("ward", id);
        caller.Require(id);
        return await wards.FindAsync(id) ?? throw new RefusalException(missing, $"There is no ward {id}.");
    }

    public async Task<Bed> Bed(string ward, string id, Refusal missing) =>
        await wards.FindBedAsync(ward, Text.Id("bed", id)) ?? throw new RefusalException(missing, $"Ward {ward} has no bed {id}.");

    public async Task<Person> Person(Caller caller, string code, Refusal missing)
    {
        var person = await people.MatchAsync(Text.Id("A person's code", code))
            ?? throw new RefusalException(missing, "There is nobody with that code.");
        caller.Require(person.Ward);
        return person;
    }

    /// <summary>Null if the device has not been placed, in which case it belongs to the default ward.</summary>
    public async Task<DevicePlace?> PlaceOf(Caller caller, string device)
    {
        var place = await devices.FindAsync(Text.Id("device", device));
        if (place is null && !caller.Sees(EmgStreams.DefaultWard))
        {
            throw new ForbiddenException(
                $"Device {device} has no place yet, so it is in the default ward, which is not one of yours. " +
                "An admin or a clinician of all wards can place it, in Set-up.");
        }

        caller.Require(place?.Ward ?? EmgStreams.DefaultWard);
        return place;
    }
}
