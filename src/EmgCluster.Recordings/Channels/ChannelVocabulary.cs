namespace EmgCluster.Recordings.Channels;

/// <summary>What the words in channel names and units mean. Letter case never matters.</summary>
internal static class ChannelVocabulary
{
    // Found anywhere in a name, so that "LeftFootSwitch" and "LEFTFOOTSWITCH" agree.
    private static readonly string[] OtherStems = Split(
        "force torque moment angle accel gyro magnet quaternion orientation velocity position pressure switch trigger marker status counter "
        + "timestamp battery temperature impedance digital annotation goniom dynamom loadcell stimul packet");

    private static readonly string[] OtherWords = Split(
        "acc accx accy accz gyr mag imu roll pitch yaw quat cop ax ay az gx gy gz fx fy fz mx my mz fsw lfsw rfsw fsr sync trig event events label labels class "
        + "gesture cue target index idx seq nseq frame count time ecg ekg eeg eog eda gsr ppg resp temp load speed activity repetition rep trial subject unused goni gonio");

    private static readonly string[] MuscleStems = Split(
        "bicep tricep delt trapez pector latiss brachi flexor extensor pronator supinator adduct abduct glute vastus vasto rectus recto femor tibial "
        + "gastro soleus perone fibularis semitend semimem hamstring quad erector obliq masseter temporalis spinatus serratus inteross thenar sartorius gracilis multifid forearm calf muscle");

    private static readonly string[] MuscleWords = Split("vl vm vmo vlo vi rf bf st ta gm gl mg lg sol gas gmed gmax tfl fcr fcu ecr ecu fds fdi edc apb adm scm es bb tb ham");

    private static readonly string[] InputWords = Split("a ad adc ai an analog analogue aux c ch chan channel dev device electric gnd in input nc nu pin port potential spare v volt voltage x y z");

    private static readonly string[] ScalpRows = Split("fp af fc cp po ft tp f c p t o a m");

    private static readonly string[] EnvelopeWords = Split("envelope env rms rectified rect smoothed arv iemg");

    private static readonly string[] SmallVoltages = Split("uv µv μv mv nv microvolt microvolts millivolt millivolts mvolts uvolts");

    private static readonly string[] OtherUnits = Split(
        "n nt newton newtons kn nm nmm ntm ntmm kg kgf lb lbs lbf g mg m mm cm m/s mm/s m/s2 m/s² m/ss mm/s2 mm/s² ° deg degree degrees rad °/s deg/s deg/sec dps rad/s "
        + "°c degc pa kpa mmhg bar t ut µt mt gauss hz bpm brpm rpm l l/min ml/min w ohm ohms kohm kohms boolean bool s ms sec");

    public static bool SaysEmg(string? text) => text is not null && (Has(text, "emg") || Has(text, "exg") || Has(text, "electromyo"));

    public static bool SaysTiming(string name) => Has(name, "activated");

    public static bool SaysOther(string? text) => text is not null && (Says(text, OtherStems, OtherWords) || Has(text, "not used") || IsPlateAxis(text));

    /// <summary>In a name that also says EMG, only these words outweigh it: "EMG_Status", but not "EMG trial 2".</summary>
    public static bool OutweighsEmg(string name) => Says(name, OtherStems, ["acc", "accx", "accy", "accz", "gyr", "mag", "imu", "time", "label", "index"]);

    public static bool SaysMuscle(string name) => Says(name, MuscleStems, MuscleWords) || ChannelNames.Words(name).Any(w => w[0] is 'l' or 'r' && MuscleWords.Contains(w[1..]));

    /// <summary>A name such as "CH7", "Voltage.4" or "3", which is an input's and not a signal's.</summary>
    public static bool SaysNothing(string name) => ChannelNames.Words(name) is { Count: > 0 } words ? words.TrueForAll(InputWords.Contains) : name.All(char.IsAsciiDigit);

    /// <summary>An EEG site of the 10-20 system. Those with one letter and a number, such as C3, could name any input.</summary>
    public static bool IsScalpSite(string name, bool unmistakably)
    {
        var site = name.Split('-')[0].TrimEnd('.', ' ').ToLowerInvariant();
        var row = site.EndsWith('z') ? site[..^1] : site.TrimEnd("0123456789".ToCharArray());
        return row != site && ScalpRows.Contains(row) && (!unmistakably || row.Length == 2 || site is "cz" or "pz" or "oz");
    }

    public static bool SaysEnvelope(string name) => Says(name, [], EnvelopeWords);

    public static bool IsSmallVoltage(string? unit) => SmallVoltages.Contains(Plain(unit));

    public static bool IsOtherUnit(string? unit) => OtherUnits.Contains(Plain(unit));

    public static bool IsUnit(string text) => IsSmallVoltage(text) || IsOtherUnit(text) || Plain(text) is "v" or "volt" or "volts" or "%" or "%mvc" or "au" or "adc" or "counts" or "us" or "µs" or "seconds" or "msecs" or "ticks";

    /// <summary>What a row of units has under a column that has none.</summary>
    public static bool IsNoUnit(string text) => Plain(text) is "" or "nounit" or "nounits";

    // Force-plate channels such as F1X2, M3Z and PF2Fy.
    private static bool IsPlateAxis(string name) =>
        string.Concat(name.Where(char.IsLetter)).ToLowerInvariant() is ['f' or 'm', 'x' or 'y' or 'z'] or ['p', 'f', 'f' or 'm', 'x' or 'y' or 'z'] or ['f', 'p', 'f' or 'm', 'x' or 'y' or 'z'];

    private static bool Says(string text, string[] stems, string[] words) => stems.Any(stem => Has(text, stem)) || ChannelNames.Words(text).Any(words.Contains);

    private static bool Has(string text, string stem) => ChannelNames.Fold(text).Contains(stem, StringComparison.Ordinal);

    private static string Plain(string? unit) => string.Concat((unit ?? "").Where(c => c is not (' ' or '.' or '^' or '*' or '·' or '-'))).ToLowerInvariant();

    private static string[] Split(string words) => words.Split(' ');
}
