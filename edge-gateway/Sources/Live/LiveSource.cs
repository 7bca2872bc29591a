namespace EmgCluster.Gateway.Sources.Live;

/// <summary>A device that sets its own pace. It is read on a thread of its own, and opened again whenever it is lost.</summary>
/// <param name="name">What to call the device in a message.</param>
internal abstract class LiveSource(string name) : Source
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    public override bool IsLive => true;

    public override Task RunAsync(EdgeGateway gateway, GatewayDevice device, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => Run(new LiveStream(device), stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

    /// <summary>Opens the device and reads it. Returning means that it has no more to give.</summary>
    /// <exception cref="IOException">The device is not there, or was lost. The message is a clause that says why.</exception>
    protected abstract void Capture(LiveStream stream, CancellationToken stop);

    private void Run(LiveStream stream, CancellationToken stop)
    {
        string? lastCause = null;
        try
        {
            do
            {
                try
                {
                    Capture(stream, stop);
                    return;
                }
                catch (IOException lost)
                {
                    if (stream.IsFlowing || lost.Message != lastCause)
                    {
                        stream.Notice(
                            $"Cannot read {name} ({lost.Message.TrimEnd('.')}). "
                            + "Check that it is connected and on; the gateway keeps trying.");
                    }

                    lastCause = lost.Message;
                    stream.Pause();
                }
            }
            while (!stop.WaitHandle.WaitOne(RetryInterval));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
        finally
        {
            stream.End();
        }
    }
}
