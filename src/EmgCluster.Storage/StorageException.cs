namespace EmgCluster.Storage;

/// <summary>The store cannot be opened or used as it is. The message names the cause and the cure.</summary>
internal sealed class StorageException(string message, Exception? cause = null) : Exception(message, cause);
