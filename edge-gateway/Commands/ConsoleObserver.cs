using System.Globalization;

namespace EmgCluster.Gateway.Commands;

/// <summary>Writes notices to standard error, each on one line with its time and device.</summary>
internal sealed class ConsoleObserver : GatewayObserver
{
    /// <summary>Messages quote devices and brokers, whose bytes must not steer the terminal.</summary>
    public static string OneLine(string message) => string.Concat(message.Select(character => char.IsControl(character) ? ' ' : character));

    public override void Notice(string device, string message) =>
        Console.Error.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{DateTime.Now:HH:mm:ss} {device}: {OneLine(message)}"));
}
