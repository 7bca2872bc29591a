namespace EmgCluster.Sessions.Ledger;

/// <summary>
/// A step needs contractions or levels that the session has let go of. It is to be taken again, on the session as read from its store.
/// </summary>
internal sealed class PastReleasedException() : Exception("The session no longer has its past in memory, and must be read again.");
