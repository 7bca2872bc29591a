using System.Runtime.CompilerServices;
using EmgCluster.Analysis.Pipeline;
using EmgCluster.Analysis.Vectors;

namespace EmgCluster.Analysis.Quality;

/// <summary>Joins marks of one kind that lie close together into spans, and reports each span once it can grow no more.</summary>
internal sealed class ArtifactLog(HopClock clock)
{
    private const int Kinds = (int)ArtifactKind.Spike + 1;

    private readonly SampleSpan[] _open = new SampleSpan[Kinds];
    private readonly long _shortestFlat = clock.Samples(0.5);
    private readonly long _nearby = clock.Samples(0.05);
    private readonly long _sameEpisode = clock.Samples(0.5);
    private long _latestStart = -1;
    private int _openKinds;
    private int _markedKinds;

    public static int Bit(ArtifactKind kind) => 1 << (int)kind;

    /// <summary>The <see cref="Bit"/> of each kind marked since the last call.</summary>
    public int TakeMarkedKinds()
    {
        (var kinds, _markedKinds) = (_markedKinds, 0);
        return kinds;
    }

    public void Mark(ArtifactKind kind, long start, long end)
    {
        ref var span = ref _open[(int)kind];
        if ((_openKinds & Bit(kind)) == 0)
        {
            // Hum is marked in hindsight, and may not take a start that another artifact has.
            _latestStart = Math.Max(start, _latestStart + 1);
            span = new SampleSpan(_latestStart, _latestStart + 1);
        }

        span = span with { End = Math.Max(span.End, end) };
        _openKinds |= Bit(kind);
        _markedKinds |= Bit(kind);
    }

    /// <summary>Reports the spans that ended well before <paramref name="position"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(long position, StageChain stages, IPipelineSink sink)
    {
        if (_openKinds != 0)
        {
            ReportEnded(position, stages, sink);
        }
    }

    public void Prefetch() => CacheLines.Prefetch(_openKinds);

    public void Save(StateWriter writer)
    {
        writer.WriteSpan<SampleSpan>(_open);
        writer.Write(_latestStart);
        writer.Write(_openKinds);
        writer.Write(_markedKinds);
    }

    public void Restore(StateReader reader)
    {
        reader.ReadSpan<SampleSpan>(_open);
        (_latestStart, _openKinds, _markedKinds) = (reader.Read<long>(), reader.ReadCount((1 << Kinds) - 1), reader.Read<int>());
    }

    private void ReportEnded(long position, StageChain stages, IPipelineSink sink)
    {
        for (var kind = (ArtifactKind)0; _openKinds >= Bit(kind); kind++)
        {
            var span = _open[(int)kind];
            if (
                (_openKinds & Bit(kind)) != 0
                && position - span.End > (kind is ArtifactKind.Clipping or ArtifactKind.Hum ? _sameEpisode : _nearby))
            {
                _openKinds &= ~Bit(kind);

                // A sensor that briefly repeats a value, or sends zeros, has lost packets.
                var isBrief = kind == ArtifactKind.Flat && span.Length < _shortestFlat && span.Start > 0;
                stages.Emit(new Artifact(span.Start, span.End, isBrief ? ArtifactKind.Dropout : kind), sink);
            }
        }
    }
}
