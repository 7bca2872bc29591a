namespace EmgCluster.Recordings.Channels;

/// <summary>What the words in channel names and units mean. Letter case never matters.</summary>
internal static class ChannelVocabulary
{
    // Found anywhere in a name, so that "LeftFootSwitch" and "LEFTFOOTSWITCH" agree.
    private static readonly string[] QuantityStems = Split(
        "force torque moment angle orientation velocity position pressure switch marker status counter "
        + "timestamp battery temperature impedance digital annotation goniom dynamom loadcell packet");

    private static readonly string[] OtherStems = [.. QuantityStems, "trigger", "stimul"];

    // Temporalis, the index finger, adductor magnus, a trigger point, and words for the task.
    private static readonly string[] TwoFacedWords = Split(
        "temp index mag point stimulated target activity repetition rep trial subject gesture");

    private static readonly string[] OtherWords = Split(
        "mag roll pitch yaw quat cop ax ay az gx gy gz fsw lfsw rfsw fsr sync trig event events label labels class gesture cue "
        + "target index idx seq nseq frame count time eda gsr ppg resp temp load speed activity repetition rep trial subject unused "
        + "goni gonio axis flow volume clock dt interval");

    private static readonly string[] MotionStems = Split("accel gyro magnet quaternion");

    private static readonly string[] MotionWords = Split("acc accx accy accz gyr imu");

    // Sensors whose signal can come in fast bursts as a muscle's does, so that only the name tells.
    private static readonly string[] SensorWords = Split("ecg ekg eeg eog audio mic microphone sound mmg fx fy fz mx my mz");

    private static readonly string[] MuscleStems = Split(
        "bicep tricep delt trapez pector latiss brachi flexor extensor pronator supinator adduct abduct glute vastus vasto "
        + "rectus recto femor tibial gastro soleus perone fibularis semitend semimem hamstring quad erector obliq masseter "
        + "temporalis spinatus serratus inteross thenar sartorius gracilis multifid forearm calf muscle");

    private static readonly string[] MuscleWords = Split(
        "vl vm vmo vlo vi rf bf st ta gm gl mg lg sol gas gmed gmax tfl fcr fcu ecr ecu fds fdi edc apb adm scm es bb tb ham");

    private static readonly string[] InputWords = Split(
        "a ad adc ai an analog analogue aux c ch chan channel dev device "
        + "electric gnd in input nc nu pin port potential spare v volt voltage x y z");

    private static readonly string[] ScalpRows = Split("fp af fc cp po ft tp f c p t o a m");

    private static readonly string[] EnvelopeWords = Split("envelope env rms rectified rect smoothed arv iemg");

    private static readonly string[] SmallVoltages = Split("uv µv μv mv nv microvolt microvolts millivolt millivolts mvolts uvolts");

    private static readonly string[] OtherUnits = Split(
        "n nt newton newtons kn nm nmm ntm ntmm kg kgf lb lbs lbf g mg m mm cm m/ss ° deg degree degrees rad dps °c degc "
        + "pa kpa mmhg cmh2o bar mbar psi t ut µt mt gauss hz bpm brpm rpm l ml w ohm ohms kohm kohms boolean bool s ms sec");

    private static readonly string[] FurtherUnits = Split("v volt volts % %mvc au adc counts us µs seconds msecs ticks");

    private static readonly string[] Divisors = Split("s sec min h s2 s² sec2 kg m cm2 m2");

    // Left, the medial gastrocnemius, the upper and middle trapezius, and so on. The units that they resemble are not written in capitals.
    private static readonly string[] BodyTags = Split("L l MG UT MT LB M MM S PA NT");

    public static bool SaysEmg(string? text) =>
        text is not null && (Has(text, "emg") || Has(text, "exg") || Has(text, "electromyo") || Has(text, "myoware") || Has(text, "эмг"));

    public static bool SaysTiming(string name) => Has(name, "activated");

    public static bool SaysOther(string? text) =>
        text is not null
        && (Says(text, OtherStems, OtherWords) || Has(text, "not used") || SaysMotionSensor(text) || SaysOtherSensor(text));

    /// <summary>Whether a name that seems to say something else is one that EMG is also given.</summary>
    public static bool MayNameEmg(string name) => Says(name, [], TwoFacedWords) && !Says(name, QuantityStems, []);

    public static bool SaysMotionSensor(string name) => Says(name, MotionStems, MotionWords);

    public static bool SaysOtherSensor(string name) => Says(name, [], SensorWords) || IsPlateAxis(name);

    /// <summary>The last word says what a thing is: "EMG status" is a status, and "Trigger point EMG" is EMG.</summary>
    public static bool EndsInOther(string name) =>
        ChannelNames.Words(name) is [.., var last]
            && (last is "mag" or "time" or "clock" or "label" || OtherStems.Any(stem => last.EndsWith(stem, StringComparison.Ordinal)));

    /// <summary>
    /// Whether what follows a name in brackets is a side or a part of a muscle, as in "Biceps (L)", though it spells a unit.
    /// </summary>
    public static bool IsBodyTag(string name, string tag) => MayBeBodyTag(name, tag) && (SaysEmg(name) || SaysMuscle(name));

    public static bool MayBeBodyTag(string name, string? tag) => BodyTags.Contains(tag) && !SaysOther(name);

    /// <summary>In a name that also says EMG, only these words cast doubt on it: "EMG_Status", but not "EMG trial 2".</summary>
    public static bool OutweighsEmg(string name) => Says(name, OtherStems, ["mag", "time", "label"]);

    public static bool SaysMuscle(string name) =>
        Says(name, MuscleStems, MuscleWords) || ChannelNames.Words(name).Any(w => w[0] is 'l' or 'r' && MuscleWords.Contains(w[1..]));

    /// <summary>A name such as "CH7", "Voltage.4" or "3", which is an input's and not a signal's.</summary>
    public static bool SaysNothing(string name) =>
        ChannelNames.Words(name) is { Count: > 0 } words ? words.TrueForAll(InputWords.Contains) : name.All(char.IsAsciiDigit);

    /// <summary>An EEG site of the 10-20 system. Those with one letter and a number, such as C3, could name any input.</summary>
    public static bool IsScalpSite(string name, bool unmistakably)
    {
        var site = name.Split('-')[0].TrimEnd('.', ' ').ToLowerInvariant();
        var row = site.EndsWith('z') ? site[..^1] : site.TrimEnd("0123456789".ToCharArray());
        return row != site && ScalpRows.Contains(row) && (!unmistakably || row.Length == 2 || site is "cz" or "pz" or "oz");
    }

    public static bool SaysEnvelope(string name) => Says(name, [], EnvelopeWords);

    public static bool IsSmallVoltage(string? unit) => SmallVoltages.Contains(Plain(unit));

    public static bool IsOtherUnit(string? unit) =>
        OtherUnits.Contains(Plain(unit))
            || (Plain(unit).Split('/') is [var over, var under, ..] && OtherUnits.Contains(over) && Divisors.Contains(under));

    public static bool IsUnit(string text) => IsSmallVoltage(text) || IsOtherUnit(text) || FurtherUnits.Contains(Plain(text));

    /// <summary>What a row of units has under a column that has none.</summary>
    public static bool IsNoUnit(string text) => Plain(text) is "" or "nounit" or "nounits";

    // Force-plate channels such as F1X2, M3Z and PF2Fy.
    private static bool IsPlateAxis(string name) =>
        string.Concat(name.Where(char.IsLetter)).ToLowerInvariant()
            is ['f' or 'm', 'x' or 'y' or 'z']
                or ['p', 'f', 'f' or 'm', 'x' or 'y' or 'z']
                or ['f', 'p', 'f' or 'm', 'x' or 'y' or 'z'];

    private static bool Says(string text, string[] stems, string[] words) =>
        stems.Any(stem => Has(text, stem)) || ChannelNames.Words(text).Any(words.Contains);

    private static bool Has(string text, string stem) => ChannelNames.Fold(text).Contains(stem, StringComparison.Ordinal);

    private static string Plain(string? unit) =>
        string.Concat((unit ?? "").Where(c => c is not (' ' or '.' or '^' or '*' or '·' or '-'))).ToLowerInvariant();

    private static string[] Split(string words) => words.Split(' ');
}
