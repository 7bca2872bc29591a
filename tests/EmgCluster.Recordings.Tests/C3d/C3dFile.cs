using System.Text;

namespace EmgCluster.Recordings.Tests.C3d;

/// <summary>Lays out a C3D file from the format's description, sharing no code with the reader.</summary>
internal sealed class C3dFile(int channels, int frames, int rowsPerFrame = 10)
{
    public const int Intel = 84;
    public const int Dec = 85;
    public const int Mips = 86;

    private readonly Dictionary<string, (sbyte Type, int[] Shape, object[] Values)> _parameters = [];

    public int Processor { get; init; } = Intel;

    public bool Floats { get; init; }

    public int Points { get; init; } = 2;

    public int? HeaderLastFrame { get; init; }

    /// <summary>The stored value of a channel's sample.</summary>
    public Func<int, int, int> Stored { get; init; } = (channel, sample) => (((sample * 37) + (channel * 11)) % 201) - 100;

    public C3dFile Words(string name, params int[] values) => Set(name, 2, [values.Length], [.. values.Cast<object>()]);

    public C3dFile Reals(string name, params float[] values) => Set(name, 4, [values.Length], [.. values.Cast<object>()]);

    public C3dFile Texts(string name, Encoding encoding, params string[] values)
    {
        var width = values.Max(encoding.GetByteCount);
        return Set(name, -1, [width, values.Length], [.. values.Select(value => encoding.GetBytes(value).Concat(Enumerable.Repeat((byte)' ', width)).Take(width).ToArray())]);
    }

    public C3dFile Texts(string name, params string[] values) => Texts(name, Encoding.UTF8, values);

    public byte[] ToBytes()
    {
        _parameters.TryAdd("ANALOG:USED", (2, [], [channels]));
        _parameters.TryAdd("POINT:RATE", (4, [], [100f]));
        _parameters.TryAdd("ANALOG:RATE", (4, [], [100f * rowsPerFrame]));
        var section = Padded([1, 0x50, 0, (byte)Processor, .. Parameters(), 0, 0]);
        section[2] = (byte)(section.Length / 512);
        object[] header = [Points, channels * rowsPerFrame, 1, HeaderLastFrame ?? Math.Min(frames, 65535), 0, Floats ? -0.1f : 0.1f, 2 + section[2], rowsPerFrame, 100f];
        var values = Enumerable.Range(0, frames).SelectMany(frame =>
            Enumerable.Repeat(7, 4 * Points).Concat(Enumerable.Range(0, rowsPerFrame * channels).Select(i => Stored(i % channels, (frame * rowsPerFrame) + (i / channels)))));
        return [.. Padded([2, 0x50, .. header.SelectMany(Encode)]), .. section, .. Padded([.. values.SelectMany(value => Floats ? Encode((float)value) : Encode(value))])];
    }

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 511]];

    private C3dFile Set(string name, sbyte type, int[] shape, object[] values)
    {
        _parameters[name] = (type, shape, values);
        return this;
    }

    private IEnumerable<byte> Parameters()
    {
        byte[] Entry(int group, string name, byte[] body) => [(byte)name.Length, (byte)group, .. Encoding.ASCII.GetBytes(name), .. Encode(body.Length + 3), .. body, 0];

        return _parameters.GroupBy(parameter => parameter.Key.Split(':')[0]).SelectMany((group, i) => group
            .SelectMany(p => Entry(i + 1, p.Key.Split(':')[1], [(byte)p.Value.Type, (byte)p.Value.Shape.Length, .. p.Value.Shape.Select(size => (byte)size), .. p.Value.Values.SelectMany(Encode)]))
            .Concat(Entry(-i - 1, group.Key, [])));
    }

    private byte[] Encode(object value) => (value, Processor) switch
    {
        (byte[] text, _) => text,
        (int word, Mips) => [(byte)(word >> 8), (byte)word],
        (int word, _) => [(byte)word, (byte)(word >> 8)],
        (float real, Mips) => [.. BitConverter.GetBytes(real).Reverse()],
        (float real, Dec) => BitConverter.GetBytes(real * 4) is var b ? [b[2], b[3], b[0], b[1]] : [],
        _ => BitConverter.GetBytes((float)value),
    };
}
