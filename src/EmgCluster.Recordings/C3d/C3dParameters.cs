using System.Text;
using EmgCluster.Recordings.Text;

namespace EmgCluster.Recordings.C3d;

/// <summary>The parameter section, looked up as GROUP:NAME. What is absent or damaged reads as an empty list.</summary>
internal sealed class C3dParameters
{
    private const int Characters = -1;
    private readonly Dictionary<string, Parameter> _parameters = new(StringComparer.OrdinalIgnoreCase);
    private readonly C3dProcessor _processor;

    public C3dParameters(byte[] section, C3dProcessor processor)
    {
        _processor = processor;
        var groups = new Dictionary<int, string>();
        var members = new List<(int Group, string Name, Parameter Value)>();
        for (var at = 4; at + 2 <= section.Length;)
        {
            var nameLength = Math.Abs((int)(sbyte)section[at]);
            var group = (sbyte)section[at + 1];
            var link = at + 2 + nameLength;
            if (nameLength == 0 || link + 2 > section.Length)
            {
                break;
            }

            var name = Encoding.Latin1.GetString(section, at + 2, nameLength).Trim();
            if (group < 0)
            {
                groups.TryAdd(-group, name);
            }
            else if (Parse(section.AsMemory(link + 2)) is { } parameter)
            {
                members.Add((group, name, parameter));
            }

            var next = processor.Word(section.AsSpan(link));
            at = next == 0 ? section.Length : link + next;
        }

        foreach (var (group, name, value) in members)
        {
            _parameters.TryAdd($"{groups.GetValueOrDefault(group)}:{name}", value);
        }
    }

    public double? Number(string name, bool unsigned = false) =>
        Numbers(name, unsigned) is [var first, ..] && double.IsFinite(first) ? first : null;

    /// <summary>A list of numbers, with its continuations (NAME2, NAME3 and so on).</summary>
    public List<double> Numbers(string name, bool unsigned = false)
    {
        var numbers = new List<double>();
        foreach (var part in Parts(name).Where(p => p.Type != Characters))
        {
            for (var at = 0; at < part.Data.Length; at += part.Type)
            {
                var bytes = part.Data.Span[at..];
                numbers.Add(part.Type switch
                {
                    1 => bytes[0],
                    2 => unsigned ? _processor.Word(bytes) : (short)_processor.Word(bytes),
                    _ => (double)_processor.Float(bytes),
                });
            }
        }

        return numbers;
    }

    /// <summary>A list of strings, with its continuations.</summary>
    public List<string> Strings(string name)
    {
        var strings = new List<string>();
        foreach (var part in Parts(name).Where(p => p.Type == Characters))
        {
            for (var at = 0; at < part.Data.Length; at += part.Width)
            {
                var bytes = part.Data.Span.Slice(at, part.Width);
                strings.Add(TextEncodings.Decode(bytes.IndexOf((byte)0) is >= 0 and var end ? bytes[..end] : bytes).Trim());
            }
        }

        return strings;
    }

    private static Parameter? Parse(ReadOnlyMemory<byte> rest)
    {
        if (rest.Span is not [var code, var rank, ..]
            || (sbyte)code is not (Characters or 1 or 2 or 4)
            || rank > 7
            || rest.Length < 2 + rank)
        {
            return null;
        }

        long size = Math.Abs((sbyte)code);
        foreach (var dimension in rest.Span.Slice(2, rank))
        {
            size *= dimension;
        }

        return size <= rest.Length - 2 - rank
            ? new Parameter((sbyte)code, rank == 0 ? 1 : rest.Span[2], rest.Slice(2 + rank, (int)size))
            : null;
    }

    private IEnumerable<Parameter> Parts(string name)
    {
        for (var part = 1; _parameters.TryGetValue(part == 1 ? name : $"{name}{part}", out var parameter); part++)
        {
            yield return parameter;
        }
    }

    private sealed record Parameter(int Type, int Width, ReadOnlyMemory<byte> Data);
}
