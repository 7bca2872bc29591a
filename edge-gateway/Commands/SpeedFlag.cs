using System.CommandLine;
using System.Globalization;

namespace EmgCluster.Gateway.Commands;

internal sealed class SpeedFlag : Option<string?>
{
    public SpeedFlag()
        : base("--speed")
    {
        HelpName = "X|max";
        Description = "A multiple of real time, or max for as fast as the cluster takes it. [default: 1]";
    }

    public double Read(ParseResult parsed)
    {
        var text = parsed.GetValue(this) ?? "1";
        if (text.Equals("max", StringComparison.OrdinalIgnoreCase))
        {
            return double.PositiveInfinity;
        }

        return double.TryParse(text.TrimEnd('x'), NumberStyles.Float, CultureInfo.InvariantCulture, out var speed) && speed >= 0.001
            ? speed
            : throw Flag.Refusal(this, text, "max, or a number from 0.001 such as 0.5 or 10");
    }
}
