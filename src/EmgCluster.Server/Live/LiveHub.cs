using EmgCluster.Contracts;

namespace EmgCluster.Server.Live;

/// <summary>Hands the whole cluster's news to this silo's listeners.</summary>
internal sealed class LiveHub
{
    private readonly Lock _lock = new();
    private volatile Listener[] _listeners = [];

    public bool HasListeners => _listeners.Length > 0;

    public bool WantsTicks => Array.Exists(_listeners, listener => listener.WantsTicks);

    /// <param name="hear">Is called from any thread, and must neither wait nor throw.</param>
    /// <param name="wantsTicks">If no listener does, other silos send none.</param>
    public IDisposable Listen(Action<WardUpdate> hear, bool wantsTicks)
    {
        var listener = new Listener(this, hear, wantsTicks);
        lock (_lock)
        {
            _listeners = [.. _listeners, listener];
        }

        return listener;
    }

    public void Publish(IReadOnlyList<WardUpdate> updates)
    {
        foreach (var listener in _listeners)
        {
            foreach (var update in updates)
            {
                listener.Hear(update);
            }
        }
    }

    private sealed class Listener(LiveHub hub, Action<WardUpdate> hear, bool wantsTicks) : IDisposable
    {
        public Action<WardUpdate> Hear => hear;

        public bool WantsTicks => wantsTicks;

        public void Dispose()
        {
            lock (hub._lock)
            {
                hub._listeners = Array.FindAll(hub._listeners, other => other != this);
            }
        }
    }
}
