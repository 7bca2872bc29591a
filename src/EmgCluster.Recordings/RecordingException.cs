namespace EmgCluster.Recordings;

/// <summary>A file cannot be read or written as asked. The message names the cause and the cure, and is fit to show.</summary>
public sealed class RecordingException(string message, Exception? innerException = null) : Exception(message, innerException);
