namespace EmgCluster.Cli.Shell;

/// <summary>Arguments that make no sense. The message names the cause and the cure.</summary>
internal sealed class UsageException(string message, Exception? innerException = null) : Exception(message, innerException);
