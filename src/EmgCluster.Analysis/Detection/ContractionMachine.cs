using System.Runtime.CompilerServices;

namespace EmgCluster.Analysis.Detection;

/// <summary>The four states that join stretches of activity into contractions, for every causal detector.</summary>
internal struct ContractionMachine
{
    private long _blindSamples;
    private long _earliestStart;

    public ContractionState State { get; private set; }

    /// <summary>The open contraction, as far as it is known.</summary>
    public long Start { get; private set; }

    public long End { get; private set; }

    public readonly bool IsOpen => State >= ContractionState.Active;

    /// <summary>Takes samples in which nothing could be seen. They neither end a contraction nor count towards its gap.</summary>
    /// <returns>Whether a contraction is open and the blindness has lasted too long to assume that it went on.</returns>
    public bool PassBlind(long samples, long longestBlindness)
    {
        _blindSamples = IsOpen ? _blindSamples + samples : 0;
        State = IsOpen ? State : ContractionState.Rest;
        return _blindSamples > longestBlindness;
    }

    /// <summary>
    /// Whether the open contraction is over, given the activity at <paramref name="now"/>. If so, <see cref="Close"/> it before
    /// <see cref="Advance"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsOver(in Activity activity, long now, long gap) =>
        IsOpen && (activity.StandsApart || (activity.Phase == ActivityPhase.None ? now : activity.Start) - End - _blindSamples >= gap);

    /// <returns>Whether a contraction has just been opened.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Advance(in Activity activity)
    {
        if (activity.Phase < (IsOpen ? ActivityPhase.Returned : ActivityPhase.Confirmed))
        {
            State =
                IsOpen ? ContractionState.Offset
                : activity.Phase == ActivityPhase.None ? ContractionState.Rest
                : ContractionState.Onset;
            return false;
        }

        var opens = !IsOpen;
        Start = opens ? Math.Max(activity.Start, _earliestStart) : Start;
        (End, _blindSamples) = (Math.Max(activity.End, Start), 0);
        State = activity.Phase == ActivityPhase.Ended ? ContractionState.Offset : ContractionState.Active;
        return opens;
    }

    /// <summary>
    /// Goes back to rest. Returns the contraction, cut off at <paramref name="latestEnd"/>, unless none was open or it is too short.
    /// </summary>
    public SampleSpan? Close(long latestEnd, long minimum)
    {
        var span = new SampleSpan(Start, Math.Min(End, latestEnd));
        var counts = IsOpen && span.Length >= minimum;

        // One that is dropped has been announced all the same, and no two onsets may share a start.
        _earliestStart = counts ? span.End : IsOpen ? Start + 1 : _earliestStart;
        (State, _blindSamples) = (ContractionState.Rest, 0);
        return counts ? span : null;
    }
}
