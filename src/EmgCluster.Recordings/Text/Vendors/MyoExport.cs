namespace EmgCluster.Recordings.Text.Vendors;

/// <summary>
/// The Myo armband: eight columns of signed bytes, and perhaps a gesture's number. Only a time column can bear out its rate of 200 Hz.
/// </summary>
internal static class MyoExport
{
    private const int Electrodes = 8;

    public static bool Apply(TextLayout layout)
    {
        static bool HoldsSignedBytes(TextColumn column) =>
            column.Sample.Exists(value => value < 0)
            && column.Sample.TrueForAll(value => double.IsInteger(value) && value is >= -128 and <= 127);

        var columns = layout.Columns.FindAll(column => column.Role == ColumnRole.Channel);
        if (columns.Count is not (Electrodes or Electrodes + 1)
            || !columns[..Electrodes].TrueForAll(HoldsSignedBytes)
            || columns[Electrodes..].Exists(HoldsSignedBytes))
        {
            return false;
        }

        layout.DeviceRates = [200];
        if (layout.NameRow is not null)
        {
            return false;
        }

        foreach (var (index, column) in columns.Index())
        {
            column.Name = index < Electrodes ? $"EMG {index + 1}" : "Label";
            column.Kind = index < Electrodes ? ChannelKind.Emg : ChannelKind.Other;
        }

        return true;
    }
}
