namespace EmgCluster.Protocol;

/// <summary>How a frame is written. Each form has its own topic.</summary>
public enum FrameFormat
{
    Protobuf,
    Json,
}
