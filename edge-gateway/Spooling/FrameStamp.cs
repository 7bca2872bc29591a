using System.Buffers;
using System.Buffers.Binary;
using EmgCluster.Protocol.Wire;

namespace EmgCluster.Gateway.Spooling;

/// <summary>
/// When a frame was taken, kept at the start of its record so that its age can be told whenever it is sent, even by a later run.
/// </summary>
/// <param name="Boot">The <see cref="Uptime.BootId"/> that <paramref name="SinceBoot"/> was read under.</param>
/// <param name="WallTicks">The wall clock at the same moment. It may be wrong, and may have been set since.</param>
internal readonly record struct FrameStamp(long Boot, TimeSpan SinceBoot, long WallTicks)
{
    public const int Bytes = 3 + (3 * sizeof(long));

    /// <summary>Two clocks that have advanced alike, to within this, have not been through a reboot.</summary>
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Protobuf field 16, with its length. A gateway that does not know stamps sends it along, and the cluster passes over it.
    /// </summary>
    private static ReadOnlySpan<byte> Prefix => [0x82, 0x01, 3 * sizeof(long)];

    public static FrameStamp Now => new(Uptime.BootId, Uptime.Now, DateTime.UtcNow.Ticks);

    /// <summary>Null if the record's body has no stamp.</summary>
    public static FrameStamp? Read(ReadOnlySpan<byte> body)
    {
        if (body.Length < Bytes || !body.StartsWith(Prefix))
        {
            return null;
        }

        return new FrameStamp(
            BinaryPrimitives.ReadInt64LittleEndian(body[3..]),
            TimeSpan.FromTicks(BinaryPrimitives.ReadInt64LittleEndian(body[11..])),
            BinaryPrimitives.ReadInt64LittleEndian(body[19..]));
    }

    public FrameStamp Before(TimeSpan age) => new(Boot, SinceBoot - age, WallTicks - age.Ticks);

    public void Write(IBufferWriter<byte> output)
    {
        var bytes = output.GetSpan(Bytes);
        Prefix.CopyTo(bytes);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[3..], Boot);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[11..], SinceBoot.Ticks);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[19..], WallTicks);
        output.Advance(Bytes);
    }

    /// <summary>What the frame says of itself when it is sent at <paramref name="now"/>.</summary>
    public FrameTiming TimingAt(FrameStamp now)
    {
        var age = now.SinceBoot - SinceBoot;
        var byWallClock = TimeSpan.FromTicks(now.WallTicks - WallTicks);
        var isSameBoot = age >= TimeSpan.Zero && (Boot == now.Boot || (age - byWallClock).Duration() < Agreement);

        // A bedside computer may have no clock that runs while it is off. All that is sure after a reboot is that the frame came before it.
        return new FrameTiming((isSameBoot ? age : now.SinceBoot).TotalSeconds, !isSameBoot, now.SinceBoot.TotalSeconds, now.Boot);
    }
}
