using System.Buffers.Binary;

namespace EmgCluster.Recordings.C3d;

/// <summary>The processor that wrote a file, which sets its byte order and float format.</summary>
internal enum C3dProcessor
{
    Intel = 84,
    Dec = 85,
    Mips = 86,
}

internal static class C3dNumbers
{
    public static ushort Word(this C3dProcessor processor, ReadOnlySpan<byte> bytes) =>
        processor == C3dProcessor.Mips ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);

    public static float Float(this C3dProcessor processor, ReadOnlySpan<byte> bytes) => processor switch
    {
        C3dProcessor.Mips => BinaryPrimitives.ReadSingleBigEndian(bytes),
        C3dProcessor.Dec => FromVax(BinaryPrimitives.ReadUInt32LittleEndian(bytes)),
        _ => BinaryPrimitives.ReadSingleLittleEndian(bytes),
    };

    // A VAX float is an IEEE one with its two words swapped and an exponent that is larger by two.
    private static float FromVax(uint bits) => BitConverter.UInt32BitsToSingle(uint.RotateLeft(bits, 16)) / 4;
}
