using EmgCluster.Recordings;

namespace EmgCluster.Reports.Studies;

/// <summary>
/// A person's MVC for each channel: its highest amplitude over all their files of maximal efforts,
/// since no one movement taxes every muscle.
/// </summary>
/// <param name="notes">What went wrong in measuring them.</param>
internal sealed class PersonMvc(IEnumerable<(ChannelInfo Channel, double? Peak)> peaks, IReadOnlyList<string> notes)
{
    private readonly ILookup<string, (ChannelInfo Channel, double? Peak)> _peaks =
        peaks.Where(entry => entry.Peak > 0).ToLookup(entry => entry.Channel.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if there is none. The reason, and any other doubt, goes to <paramref name="fileNotes"/>.</summary>
    public double? Of(ChannelInfo channel, List<string> fileNotes)
    {
        var named = _peaks[channel.Name].ToList();
        var alike = named.FindAll(entry => entry.Channel.Unit is null || channel.Unit is null || entry.Channel.Unit == channel.Unit);
        List<string> missing = [];
        var isExplained = _peaks.Count == 0 && notes.Count > 0;
        if (alike.Count == 0 && !isExplained)
        {
            missing.Add(named.Count > 0
                ? $"\"{channel.Name}\" is in {channel.Unit}, and in {named[0].Channel.Unit} in the maximal efforts, "
                    + "so it has no MVC. Export both alike."
                : $"The maximal efforts have no signal on a channel named \"{channel.Name}\", so it has no MVC.");
        }

        fileNotes.AddRange([.. notes.Concat(missing).Except(fileNotes)]);
        return alike.Max(entry => entry.Peak);
    }
}
