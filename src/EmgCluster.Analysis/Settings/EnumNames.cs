using System.Text.Json;

namespace EmgCluster.Analysis;

/// <summary>The names that users see for choices, the same in flags, JSON and messages.</summary>
internal static class EnumNames
{
    public static string Of(Enum value) => value switch
    {
        MainsMode.Hz50 => "50",
        MainsMode.Hz60 => "60",
        _ => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()),
    };

    public static T Parse<T>(string setting, string text)
        where T : struct, Enum => (T)Parse(typeof(T), setting, text);

    /// <summary>Letter case and hyphens do not matter, so <c>adaptive-causal</c> is <c>adaptiveCausal</c>.</summary>
    public static Enum Parse(Type type, string setting, string text)
    {
        var values = Enum.GetValues(type).Cast<Enum>().ToList();
        var name = text.Trim().Replace("-", "", StringComparison.Ordinal);
        return values.Find(value => Of(value).Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new AnalysisException($"{setting} cannot be '{text}'. Choose from {string.Join(", ", values.Select(Of))}.");
    }
}
