using System.Text;

namespace EmgCluster.Recordings.Text;

/// <summary>Guesses the code page of text that is not Unicode: the one in which its words are best spelled in some one language.</summary>
internal static class CodePages
{
    /// <summary>What Windows writes in western Europe and the Americas. It wins a tie.</summary>
    public const int Western = 1252;

    private const int MostBytesWeighed = 4096;

    /// <summary>Signs that stand in units and titles in any language.</summary>
    private const string Signs = "µμ°²³±·×–—‘’“”«»€©®™\u00a0（）［］：，、。　";

    private static readonly string[] WesternLetters = ["àâçéèêëîïôùûüœ", "äöüß", "áéíóúñüºª", "áàâãçéêíóôõúºª", "àèéìòù", "åäöé", "åæøé"];

    // For an alphabet, the letters beyond ASCII of each language, with the commonest before a bar if all of its words are made of them.
    // For the scripts of East Asia, the characters that are common in this field.
    private static readonly (int Page, string[] Languages)[] Candidates =
    [
        (Western, WesternLetters),
        (1250, ["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"]),
        (1254, ["çğıİöşüâ"]),
        (1257, ["ąčęėįšųūž", "āčēģīķļņšūž"]),
        (1251, ["оеаинтсрвлкмдпуяыц|бгёжзйфхчшщъьэюіїєґјљњћђџ"]),
        (1253, ["αοιετνηυσςρπκμλάέίόήύ|βγδζθξφχψωώϊϋ"]),
        (932, ["時間筋電図左右上下腕二三頭大腿直前脛骨腓腹内外側広僧帽角屈伸指手足肩背胸咬周波数秒測定被験者名番号信力開始終了田中山本"]),
        (936, ["时间肌电左右上下肱二三头股直前后胫骨腓肠内外侧斜方角屈伸指手足肩背胸臂腿通道采样频率秒信号力开始结束表面桡尺腕王李张"]),
        (949, ["시간근전도좌우측왼오른쪽상완이두삼대퇴직경골비복내외광승모각굴신채널주파수초호작종료김박"]),
        (950, ["時間肌電左右上下肱二三頭股直前後脛骨腓腸內外側斜方角屈伸指手足肩背胸臂腿通道取樣頻率秒訊號力開始結束"]),
        (850, WesternLetters),
        (10000, WesternLetters),
    ];

    public static Encoding Guess(ReadOnlySpan<byte> bytes)
    {
        // The signs of units are all that most files have beyond ASCII, and the other pages take time to load.
        var lines = LinesBeyondAscii(bytes);
        if (Of(Western).GetString(lines).All(c => char.IsAscii(c) || c is 'µ' or '°' or '²' or '\u00a0'))
        {
            return Of(Western);
        }

        return Of(Candidates.MaxBy(candidate => Score(candidate.Page, candidate.Languages, lines)).Page);
    }

    /// <exception cref="RecordingException">There is no such encoding.</exception>
    public static Encoding Named(string name)
    {
        var number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
        var provider = CodePagesEncodingProvider.Instance;
        return (ushort.TryParse(number, out var page) && page > 0 ? provider.GetEncoding(page) : provider.GetEncoding(name))
            ?? Array.Find([Encoding.UTF8, Encoding.Latin1], known => known.WebName.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new RecordingException(
                $"There is no encoding \"{name}\". Give one such as windows-1250, windows-1251, shift_jis or gb2312.");
    }

    private static Encoding Of(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page)!;

    private static byte[] LinesBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        var lines = new List<byte>();
        foreach (var range in bytes.SplitAny("\r\n"u8))
        {
            if (bytes[range] is var line && line.IndexOfAnyInRange((byte)0x80, byte.MaxValue) is >= 0 and var first
                && lines.Count < MostBytesWeighed)
            {
                line = line[Math.Max(0, first - 1)..];
                lines.AddRange(line[..Math.Min(line.Length, MostBytesWeighed)]);
                lines.Add((byte)'\n');
            }
        }

        return [.. lines];
    }

    private static double Score(int page, string[] languages, byte[] lines)
    {
        var encoding = Of(page);
        var text = $" {encoding.GetString(lines)} ";
        var lost = text.AsSpan().Count('?') - lines.AsSpan().Count((byte)'?');
        var places = Enumerable.Range(0, text.Length).Where(at => !char.IsAscii(text[at])).ToArray();
        double Weigh(string language, int at) => encoding.IsSingleByte ? WeighLetter(language, text, at) : WeighWide(language, text, at);

        return languages.Max(language => places.Sum(at => Weigh(language, at))) - (4 * lost);
    }

    // The weights are for each byte, so that pages of one and of two bytes to a character compare.
    private static double WeighLetter(string language, string text, int at)
    {
        var before = text[at - 1];
        var letter = text[at];
        var after = text[at + 1];
        if (Signs.Contains(letter, StringComparison.Ordinal)
            && (letter is 'µ' or '\u00a0' || !char.IsLetter(after) || !char.IsLetter(before)))
        {
            return 1;
        }

        var place = Math.Max(
            language.IndexOf(char.ToLowerInvariant(letter), StringComparison.Ordinal), language.IndexOf(letter, StringComparison.Ordinal));
        if (place < 0 || (char.IsUpper(letter) && char.IsLower(before)))
        {
            return -2;
        }

        // Accented Latin letters stand among plain ones. Cyrillic and Greek letters stand among their own.
        var bar = language.IndexOf('|', StringComparison.Ordinal);
        var besideAscii = char.IsAsciiLetter(before) || char.IsAsciiLetter(after);
        var besideOthers = !char.IsAscii(before) || !char.IsAscii(after);
        if (bar < 0)
        {
            return besideAscii || !besideOthers ? 1 : 0;
        }

        return besideAscii ? -2 : !besideOthers ? 0.5 : place < bar ? 1.5 : 0.75;
    }

    private static double WeighWide(string common, string text, int at) => text[at] switch
    {
        var character when common.Contains(character, StringComparison.Ordinal) => char.IsAsciiLetterLower(text[at - 1]) ? 1 : 5,
        var character when Signs.Contains(character, StringComparison.Ordinal) => 1,
        (>= '\u3041' and <= '\u30fa') or '\u30fc' => 3.5,
        (>= '\u4e00' and <= '\u9fff') or (>= '\uac00' and <= '\ud7a3') =>
            char.IsAsciiLetter(text[at - 1]) || char.IsAsciiLetter(text[at + 1]) ? -1 : 0.9,
        _ => -4,
    };
}
