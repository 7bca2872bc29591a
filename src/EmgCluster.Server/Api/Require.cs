using EmgCluster.Grains;

namespace EmgCluster.Server.Api;

/// <summary>Checks on a request. Each throws a <see cref="RefusalException"/>, which becomes a 400.</summary>
internal static class Require
{
    public static void That([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new RefusalException(Refusal.Invalid, otherwise);
        }
    }

    public static void Within(string name, double value, double least, double most) =>
        That(value >= least && value <= most, FormattableString.Invariant($"{name} must be from {least} to {most}, and is {value}."));
}
