using System.Buffers;
using EmgCluster.Gateway.Sending;
using EmgCluster.Gateway.Spooling;
using EmgCluster.Gateway.Tests.Fixtures;
using EmgCluster.Protocol;

namespace EmgCluster.Gateway.Tests.Sending;

/// <summary>Frames and acks are dropped, repeated, delayed and reordered while both ends crash. Time is simulated, and a seed fixes it all.</summary>
public class UnreliableNetworkTests
{
    private const int SampleCount = 12_000;

    [Fact]
    public void Every_sample_arrives_once_and_in_order()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            using var world = new World(seed, spoolBytes: 1 << 20, deviceLosesSamples: false);

            world.Run();

            Assert.Empty(world.Journal.Losses);
            Ramp.AssertWhole(world.Received, SampleCount);
        }
    }

    [Fact]
    public void Gaps_hold_only_what_the_device_lost_or_the_spool_reported()
    {
        var givenUp = 0L;
        for (var seed = 100; seed < 160; seed++)
        {
            using var world = new World(seed, spoolBytes: 16 << 10, deviceLosesSamples: true);

            world.Run();

            var excused = world.Holes.Concat(world.Journal.Losses.Select(loss => (loss.First, loss.Next))).ToList();
            var (sent, received) = (Ramp.Row(1, 0, SampleCount), world.Received.Rows[1]);
            Assert.Equal(SampleCount, received.Count);
            Assert.DoesNotContain(Enumerable.Range(0, SampleCount), i => received[i] != sent[i] && !(float.IsNaN(received[i]) && excused.Exists(span => i >= span.First && i < span.Next)));
            givenUp += world.Journal.Losses.Sum(loss => loss.Next - loss.First);
        }

        Assert.InRange(givenUp, SampleCount, 50 * SampleCount);
    }

    private sealed class World : IDisposable
    {
        private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(40);
        private static readonly UInt128 Origin = 1;

        private readonly TempFolder _folder = new();
        private readonly PriorityQueue<Action, TimeSpan> _network = new();
        private readonly Random _random;
        private readonly long _spoolBytes;
        private readonly bool _deviceLosesSamples;
        private readonly double _faultChance;
        private Spool _spool;
        private Outbox _outbox;
        private TimeSpan _now;
        private TimeSpan _outageEnds;
        private bool _owesAck;

        public World(int seed, long spoolBytes, bool deviceLosesSamples)
        {
            (_random, _spoolBytes, _deviceLosesSamples) = (new Random(seed), spoolBytes, deviceLosesSamples);
            _faultChance = _random.NextDouble() * 0.2;
            (_spool, _outbox) = StartGateway();
            _outbox.Open(Received.Description, Origin);
        }

        public Journal Journal { get; } = new();

        public ReceivedStream Received { get; } = new(Ramp.Describe("s1"));

        public List<(long First, long Next)> Holes { get; } = [];

        public void Run()
        {
            for (; !_outbox.IsEmpty; _now += Step)
            {
                Assert.True(_now < TimeSpan.FromHours(1), "The stream never finished.");
                Record(_spool.Streams[0]);
                for (var payload = new ArrayBufferWriter<byte>(); _outbox.TryTake(_now, payload); payload.Clear())
                {
                    var frame = FrameCodec.Decode(payload.WrittenSpan);
                    Transmit(() => Receive(frame));
                }

                while (_network.TryPeek(out _, out var due) && due <= _now)
                {
                    _network.Dequeue()();
                }

                Commit();
                Misbehave();
            }
        }

        public void Dispose()
        {
            _spool.Dispose();
            _folder.Dispose();
        }

        private (Spool, Outbox) StartGateway()
        {
            var spool = new Spool(_folder.Path, "bed-1", _spoolBytes, Journal);
            return (spool, new Outbox(spool, Journal.Notices.Enqueue, Origin));
        }

        private void Record(SpooledStream stream)
        {
            if (_deviceLosesSamples && Chance(0.01) && stream.Next < SampleCount)
            {
                Holes.Add((stream.Next, Math.Min(SampleCount, stream.Next + _random.Next(1, 500))));
                stream.Skip(Holes[^1].Next - stream.Next);
            }

            if (stream.Next < SampleCount)
            {
                stream.Append(Ramp.Samples(stream.Next, (int)Math.Min(_random.Next(1, 80), SampleCount - stream.Next)));
            }
            else
            {
                _outbox.End(stream);
            }
        }

        private void Receive(Frame frame)
        {
            _owesAck = true;
            if (!Received.Take(frame))
            {
                Answer(Received.Ack(resend: true));
            }
        }

        private void Commit()
        {
            if (_owesAck && Chance(0.2))
            {
                _owesAck = false;
                Received.Commit();
                Answer(Received.Ack());
            }
        }

        private void Answer(Ack ack) => Transmit(() => _outbox.Acknowledge(ack, _now));

        private void Transmit(Action arrival)
        {
            for (var copies = _now < _outageEnds || Chance(_faultChance) ? 0 : Chance(_faultChance) ? 2 : 1; copies > 0; copies--)
            {
                _network.Enqueue(arrival, _now + TimeSpan.FromTicks(_network.Count) + (Chance(_faultChance) ? TimeSpan.FromSeconds(3 * _random.NextDouble()) : TimeSpan.Zero));
            }
        }

        private void Misbehave()
        {
            switch (_random.Next(400))
            {
                case 0: Received.Crash(); break;
                case 1: _outageEnds = _now + TimeSpan.FromSeconds(5 * _random.NextDouble()); break;
                case 2: _outbox.GoBack(); break;
                case 3:
                    _spool.Dispose();
                    (_spool, _outbox) = StartGateway();
                    break;
            }
        }

        private bool Chance(double probability) => _random.NextDouble() < probability;
    }
}
