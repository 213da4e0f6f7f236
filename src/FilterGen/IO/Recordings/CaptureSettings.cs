namespace FilterGen.IO.Recordings;

/// <summary>Where an instrument has put its settings in a capture.</summary>
internal enum SettingsPlacement
{
    /// <summary>Any settings are in rows above the samples.</summary>
    Above,

    /// <summary>Tektronix and older Siglent models put three columns of settings left of the samples.</summary>
    Beside,

    /// <summary>Tektronix gives each channel six columns, with its own settings, times and samples.</summary>
    BesideEachChannel,
}

/// <summary>Finds the settings that an instrument writes into a capture.</summary>
internal static class CaptureSettings
{
    private const int SettingsWidth = 3;
    private const int ChannelBlockWidth = 6;

    // Where the settings stand beside the samples, these columns follow them.
    private const int TimeColumn = SettingsWidth;
    private const int FirstSampleColumn = SettingsWidth + 1;

    // An interval in seconds outside these limits is not believed.
    private const double MinInterval = 1e-18;
    private const double MaxInterval = 1e12;

    public static SettingsPlacement FindPlacement(List<string[]> rows)
    {
        // Settings beside the samples start with a row such as "Record Length,2500,Points,-0.01,0.2".
        bool areBeside =
            rows is [[var label, _, var unit, _, _, ..], ..]
            && IsLabel(label, "Record Length")
            && !CaptureNumber.IsNumber(unit);
        if (!areBeside)
        {
            return SettingsPlacement.Above;
        }

        bool areRepeated = rows[0].ElementAtOrDefault(ChannelBlockWidth) == rows[0][0];
        return areRepeated ? SettingsPlacement.BesideEachChannel : SettingsPlacement.Beside;
    }

    /// <summary>Whether a column holds samples or their times. Only the first column of times counts.</summary>
    public static bool IsDataColumn(int column, SettingsPlacement placement) =>
        placement switch
        {
            SettingsPlacement.Above => true,
            SettingsPlacement.Beside => column >= TimeColumn,
            SettingsPlacement.BesideEachChannel => column == TimeColumn
                || column % ChannelBlockWidth == FirstSampleColumn,
        };

    /// <summary>The name of a column's channel, from the settings beside it.</summary>
    public static string? FindSource(List<string[]> rows, int column)
    {
        int blockStart = column / ChannelBlockWidth * ChannelBlockWidth;
        return ValueBeside(rows, "Source", blockStart);
    }

    /// <summary>The seconds between samples. Rigol states it under a heading, and others beside a label.</summary>
    public static double? FindInterval(List<string[]> preamble)
    {
        string intervalText = ValueBelow(preamble, "Increment") ?? ValueBeside(preamble, "Sample Interval") ?? "";
        string rateText = ValueBeside(preamble, "Sample Rate") ?? "";
        double? interval = CaptureNumber.Parse(intervalText) ?? (1 / CaptureNumber.Parse(rateText));
        return interval is > MinInterval and < MaxInterval ? interval : null;
    }

    /// <summary>The cell to the right of a label.</summary>
    private static string? ValueBeside(List<string[]> rows, string label, int labelColumn = 0)
    {
        int valueColumn = labelColumn + 1;
        string[]? labelled = rows.Find(row => row.Length > valueColumn && IsLabel(row[labelColumn], label));
        return labelled?[valueColumn];
    }

    /// <summary>The cell under a label.</summary>
    private static string? ValueBelow(List<string[]> rows, string label)
    {
        foreach ((string[] names, string[] values) in rows.Zip(rows.Skip(1)))
        {
            int column = Array.FindIndex(names, name => IsLabel(name, label));
            if (column >= 0 && column < values.Length)
            {
                return values[column];
            }
        }

        return null;
    }

    private static bool IsLabel(string cell, string label) => cell.Equals(label, StringComparison.OrdinalIgnoreCase);
}
