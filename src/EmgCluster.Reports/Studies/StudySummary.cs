using System.Globalization;
using EmgCluster.Recordings;
using EmgCluster.Reports.Tables;

namespace EmgCluster.Reports.Studies;

/// <summary>The mean over trials of each figure, for each person, condition and muscle. It keeps sums, and no trial.</summary>
internal sealed class StudySummary
{
    /// <summary>A table of trials starts with the channel, its unit and whether it is bad. Its figures follow.</summary>
    private const int FirstFigure = 3;

    private readonly int[] _grouping;
    private readonly Dictionary<string, Group> _groups = [];

    /// <param name="fields">The design's. All but trial and run tell one row from another.</param>
    public StudySummary(IReadOnlyList<string> fields, IReadOnlyList<string> trialColumns)
    {
        _grouping = [.. Enumerable.Range(0, fields.Count).Where(i => fields[i] is not (StudyDesign.Trial or "run"))];
        Fields = Array.ConvertAll(_grouping, i => fields[i]);
        Figures = [.. trialColumns.Skip(FirstFigure)];
    }

    public IReadOnlyList<string> Fields { get; }

    public IReadOnlyList<string> Figures { get; }

    /// <summary>In the order in which they were first met.</summary>
    public IReadOnlyCollection<Group> Groups => _groups.Values;

    public IReadOnlyList<string> Columns => [.. StudyDesign.After(["channel", "unit", "trial_count", "bad_count", .. Figures], Fields)];

    public IEnumerable<IReadOnlyList<object?>> Rows => Groups.Select(RowOf);

    public void Add(IReadOnlyList<string> place, IEnumerable<IReadOnlyList<object?>> trialRows)
    {
        foreach (var row in trialRows)
        {
            var group = new Group(Array.ConvertAll(_grouping, i => place[i]), (string)row[0]!, (string?)row[1], Figures.Count);
            var key = string.Join('\0', [.. group.Place, group.Channel, group.Unit]);
            _groups.TryAdd(key, group);
            _groups[key].Add(row[2] is true, row.Skip(FirstFigure));
        }
    }

    public string ToCsv() => Rows.Aggregate(new CsvTable().Row(Columns), (table, row) => table.Row(row)).Take();

    private IReadOnlyList<object?> RowOf(Group group)
    {
        var means = Figures.Select((_, i) => Cells.Round(group.Mean(i)));
        return [group.Channel, group.Unit, group.TrialCount, group.BadCount, .. means, .. group.Place];
    }

    internal sealed class Group(string[] place, string channel, string? unit, int figures)
    {
        private readonly (double Sum, int Count)[] _totals = new (double, int)[figures];

        public IReadOnlyList<string> Place => place;

        public string Channel => channel;

        public string? Unit => unit;

        public int TrialCount { get; private set; }

        /// <summary>The trials in which the channel's signal was bad. They are in the means too.</summary>
        public int BadCount { get; private set; }

        /// <summary>Over the trials in which the figure is known.</summary>
        public double? Mean(int figure) => _totals[figure].Count > 0 ? _totals[figure].Sum / _totals[figure].Count : null;

        public void Add(bool isBad, IEnumerable<object?> values)
        {
            TrialCount++;
            BadCount += isBad ? 1 : 0;
            foreach (var (i, value) in values.Index())
            {
                if (value is not null && Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number))
                {
                    _totals[i].Sum += number;
                    _totals[i].Count++;
                }
            }
        }
    }
}
