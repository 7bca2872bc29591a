namespace EmgCluster.Server;

/// <summary>The server cannot start as it was asked to. The message names the cause and the cure.</summary>
internal sealed class ServerException(string message, Exception? cause = null) : Exception(message, cause);
