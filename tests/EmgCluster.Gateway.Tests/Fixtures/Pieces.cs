namespace EmgCluster.Gateway.Tests.Fixtures;

internal static class Pieces
{
    /// <summary>Writes so that the reader's reads end anywhere: the pauses let it catch up in the middle of a packet.</summary>
    public static void Write(Stream wire, byte[] bytes, Random random)
    {
        for (var at = 0; at < bytes.Length;)
        {
            var length = Math.Min(bytes.Length - at, random.Next(1, 150));
            wire.Write(bytes, at, length);
            at += length;
            Thread.Sleep(random.Next(4) == 0 ? 1 : 0);
        }
    }
}
