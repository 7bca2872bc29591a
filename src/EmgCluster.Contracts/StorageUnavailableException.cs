namespace EmgCluster.Contracts;

/// <summary>The database cannot be read or written just now. Trying again later is safe.</summary>
[GenerateSerializer, Alias("emg.StorageUnavailableException")]
public sealed class StorageUnavailableException(string message) : OrleansException(message);
