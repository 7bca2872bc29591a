namespace EmgCluster.Recordings.Text.Timing;

/// <summary>Rows that are missing from a file just before the one at index <paramref name="Row"/>.</summary>
internal readonly record struct RowGap(long Row, long Missing);
