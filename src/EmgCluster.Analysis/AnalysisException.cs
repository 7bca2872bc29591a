namespace EmgCluster.Analysis;

/// <summary>Settings or input that cannot be analysed. The message names the cause and the cure, and is fit to show.</summary>
public sealed class AnalysisException(string message, Exception? innerException = null) : Exception(message, innerException);
