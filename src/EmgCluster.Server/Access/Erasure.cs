using EmgCluster.Grains;
using EmgCluster.Grains.Channels;
using EmgCluster.Grains.Sessions;
using EmgCluster.Server.Review;
using EmgCluster.Server.Sessions;
using EmgCluster.Server.Wards.Calibration;
using EmgCluster.Storage.Access;
using EmgCluster.Storage.Databases;
using EmgCluster.Storage.Samples;
using EmgCluster.Storage.Sessions;
using EmgCluster.Storage.Wards;

namespace EmgCluster.Server.Access;

/// <param name="Sessions">How many were erased.</param>
internal sealed record Erased(int Sessions);

/// <summary>
/// Erases a person. Whatever leads to a thing is deleted after that thing, so an erasure that was cut short is finished by asking again.
/// </summary>
internal sealed class Erasure(
    ErasureStore store, PersonStore people, SessionStore sessions, SessionRemover remover, CalibrationLoans loans, Database database)
{
    public async Task<Erased> Erase(Caller caller, string code)
    {
        var person = await people.FindAsync(code) ?? throw new RefusalException(Refusal.NotFound, "There is nobody with that code.");
        caller.Require(person.Ward);
        var erased = await EraseSessions(caller, code);
        await store.DeletePersonAsync(code);

        // A session may have been started just before the person went.
        erased += await EraseSessions(caller, code);
        UploadFile.RemoveAbandoned();
        await database.ScrubAsync();
        return new Erased(erased);
    }

    private async Task<int> EraseSessions(Caller caller, string code)
    {
        var theirs = await sessions.ListAsync(new SessionFilter { Person = code, WithImports = true }, int.MaxValue);
        for (var i = 0; i < theirs.Count; i++)
        {
            theirs.AddRange(await Continuations(theirs[i]));
        }

        if (!theirs.TrueForAll(session => caller.Sees(session.Ward)))
        {
            throw new ForbiddenException(
                "This person also has sessions in a ward that is not one of yours. Ask an admin of all their wards.");
        }

        foreach (var session in Enumerable.Reverse(theirs).DistinctBy(session => session.Id))
        {
            await loans.Recall(session, from: borrower => !theirs.Exists(own => own.Id == borrower.Id));
            await remover.Erase(session.Id);
        }

        return theirs.DistinctBy(session => session.Id).Count();
    }

    /// <summary>
    /// The sessions that took a gateway's late samples after this one had closed for its silence, unless they were given to someone else.
    /// </summary>
    private async Task<IEnumerable<SessionRecord>> Continuations(SessionRecord session) =>
        (await sessions.ListAsync(new SessionFilter { Continues = session.Id }, int.MaxValue)).Where(later => later.Person is null);
}
