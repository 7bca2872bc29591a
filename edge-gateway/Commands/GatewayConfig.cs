using System.CommandLine;
using System.Text.Json;
using EmgCluster.Protocol;
using EmgCluster.Recordings;

namespace EmgCluster.Gateway.Commands;

/// <summary>A file of devices. Each becomes the command line that would run it alone, so a file and a flag can never disagree.</summary>
internal sealed class GatewayConfig : IDisposable
{
    private const int Version = 1;

    private static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
    private static readonly string[] SharedFlags = ["--broker", "--ca", "--spool", "--spool-limit"];
    private static readonly string[] PathKeys = ["ca", "spool", "file", "tokenFile", "enrolment", "programme"];

    private readonly string _path;
    private readonly List<DevicePlan> _plans = [];
    private GatewayOptions? _options;

    private GatewayConfig(string path) => _path = path;

    public GatewayOptions Options => SourceCommand.WithSpoolFor(_plans, _options!);

    public IReadOnlyList<DevicePlan> Plans => _plans;

    /// <exception cref="GatewayException">The file cannot be read, or something in it is wrong. No device has been touched.</exception>
    public static GatewayConfig Load(string path)
    {
        var config = new GatewayConfig(path);
        try
        {
            using var json = JsonDocument.Parse(Flag.FileText(path, "configuration")!, Lenient);
            config.Read(json.RootElement);
            return config;
        }
        catch (JsonException broken)
        {
            throw config.Refusal($"it is not valid JSON at line {broken.LineNumber + 1}, byte {broken.BytePositionInLine + 1}.");
        }
        catch
        {
            config.Dispose();
            throw;
        }
    }

    public void Dispose() => _plans.ForEach(plan => plan.Source.Dispose());

    private static string KeyOf(Symbol flag) =>
        JsonNamingPolicy.CamelCase.ConvertName(
            string.Concat(
                flag.Name.Split('-', StringSplitOptions.RemoveEmptyEntries).Select(word => char.ToUpperInvariant(word[0]) + word[1..])));

    private void Read(JsonElement root)
    {
        if (root.ValueKind == JsonValueKind.Object && root.TryGetProperty("version", out var version) && version.ToString() != $"{Version}")
        {
            throw Refusal($"it is in version {version} of the format, and this gateway reads version {Version}. Run a newer gateway.");
        }

        if (root.ValueKind != JsonValueKind.Object
            || !root.TryGetProperty("devices", out var devices)
            || devices.ValueKind != JsonValueKind.Array
            || devices.GetArrayLength() == 0)
        {
            throw Refusal("it lists no device. Give \"devices\": [{\"device\": \"bed-1\", \"source\": \"simulate\"}].");
        }

        var shared = Arguments(
            root,
            GatewayCommand.Sources()[0].Options.Where(flag => SharedFlags.Contains(flag.Name)),
            ["version", "devices"],
            "");
        foreach (var (index, device) in devices.EnumerateArray().Index())
        {
            ReadDevice(device, shared, $"device {index + 1}: ");
        }

        if (_plans.CountBy(plan => plan.Id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
        {
            throw Refusal($"two devices are called {repeated}. Give each its own id.");
        }
    }

    private void ReadDevice(JsonElement device, List<string> shared, string place)
    {
        var commands = GatewayCommand.Sources().Where(each => each is not StdinCommand).ToList();
        var source = device.ValueKind == JsonValueKind.Object && device.TryGetProperty("source", out var name) ? name.ToString() : null;
        var command = commands.Find(each => each.Name == source)
            ?? throw Refusal($"{place}\"source\" must be one of {string.Join(", ", commands.Select(each => each.Name))}.");
        var own = Arguments(
            device,
            [.. command.Options.Where(flag => !SharedFlags.Contains(flag.Name)), .. command.Arguments],
            ["source"],
            place);
        var parsed = command.Parse([.. shared, .. own], new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (parsed.Errors is [var error, ..])
            {
                throw GatewayException.BadInput(error.Message);
            }

            _options ??= command.ReadOptions(parsed);
            _plans.Add(command.ReadPlan(parsed) with { Renew = () => command.ReadPlan(parsed) });
        }
        catch (Exception wrong) when (wrong is GatewayException or RecordingException or FrameException)
        {
            throw Refusal(place + wrong.Message);
        }
    }

    private List<string> Arguments(JsonElement settings, IEnumerable<Symbol> flags, string[] otherKeys, string place)
    {
        var known = flags.ToDictionary(KeyOf);
        var arguments = new List<string>();
        var given = settings.EnumerateObject().Where(each => !otherKeys.Contains(each.Name) && each.Value.ValueKind != JsonValueKind.Null);
        foreach (var setting in given)
        {
            var flag = known.GetValueOrDefault(setting.Name)
                ?? throw Refusal(
                    $"{place}\"{setting.Name}\" is not a setting here. Choose from {string.Join(", ", known.Keys.Concat(otherKeys))}.");
            var values = setting.Value.ValueKind == JsonValueKind.Array ? setting.Value.EnumerateArray().ToArray() : [setting.Value];
            foreach (var value in values)
            {
                var text = PathKeys.Contains(setting.Name)
                    ? Path.Combine(Path.GetDirectoryName(Path.GetFullPath(_path))!, value.ToString())
                    : value.ToString();
                arguments.AddRange(flag is Option ? [flag.Name, text] : [text]);
            }
        }

        return arguments;
    }

    private GatewayException Refusal(string why) => GatewayException.BadInput($"{Path.GetFileName(_path)}: {why}");
}
