using System.Text.RegularExpressions;
using FilterGen.IO.Text;

namespace FilterGen.IO.Recordings;

/// <summary>A column of a capture.</summary>
/// <param name="Index">Its place in a row.</param>
/// <param name="Name">Empty if it has none.</param>
/// <param name="Scale">What takes its values to seconds or volts.</param>
internal sealed record CaptureColumn(int Index, string Name, double Scale);

/// <summary>
/// Where an oscilloscope or a logger has put its settings, its times and its channels, as the first rows of its CSV
/// show.
/// </summary>
/// <param name="Preamble">How many rows come before the samples.</param>
/// <param name="Time">The column of times, if there is one.</param>
/// <param name="Channels">The columns of samples.</param>
/// <param name="Interval">The seconds between samples, if the settings say.</param>
/// <param name="IsInVolts">Whether the file says so.</param>
internal sealed partial record CaptureLayout(
    int Preamble,
    CaptureColumn? Time,
    ImmutableArray<CaptureColumn> Channels,
    double? Interval,
    bool IsInVolts
)
{
    private const int SniffedRows = 1000;
    private const int SniffedCells = 100_000;

    // Tektronix and older Siglent models put three columns of settings beside the samples; Tektronix repeats all six
    // for each channel.
    private const int SettingsWidth = 3;
    private const int BlockWidth = 6;

    /// <summary>How many cells a row of samples has.</summary>
    public int Width { get; } = Math.Max(Channels[^1].Index, Time?.Index ?? 0) + 1;

    /// <summary>Null for a file of plain integer codes, and for one that shows nothing of a capture.</summary>
    /// <param name="path">The file.</param>
    /// <param name="isMeasured">
    /// Whether the user has said that it holds measured values, whatever it looks like.
    /// </param>
    public static CaptureLayout? Find(string path, bool isMeasured)
    {
        List<string[]> rows = FirstRows(path);
        bool isBeside =
            rows is [[var label, _, var unit, _, _, ..], ..]
            && label.Equals("Record Length", StringComparison.OrdinalIgnoreCase)
            && Number(unit) is null;
        bool hasBlocks = isBeside && rows[0].ElementAtOrDefault(BlockWidth) == rows[0][0];
        int[] columns =
        [
            .. Enumerable
                .Range(0, rows.Select(row => row.Length).DefaultIfEmpty().Max())
                .Where(i =>
                    !isBeside
                    || i == SettingsWidth
                    || (hasBlocks ? i % BlockWidth == SettingsWidth + 1 : i > SettingsWidth)
                ),
        ];
        List<string[]> table =
        [
            .. rows.Select(row => columns.TakeWhile(i => i < row.Length).Select(i => row[i]).ToArray()),
        ];
        int start = FirstSample(table);
        if (
            start < 0
            || (
                !isMeasured
                && rows[..start].TrueForAll(CsvRows.IsText)
                && !isBeside
                && table[start..].TrueForAll(AreWhole)
            )
        )
        {
            return null;
        }

        // Keysight starts with times that have no samples.
        List<string[]> samples = table[start..];
        int width = samples.Find(row => row.Length > 1)?.Length ?? 1;
        List<string[]> headers = [.. table[..start].TakeLast(2).Where(row => row.Length >= width)];
        if (
            headers is [[var corner, ..], _]
            && width > 1
            && !NamesTime(corner)
            && corner.ToLowerInvariant() is not ("" or "x" or "source")
        )
        {
            // That is the last setting, and not a row of names over one of units.
            headers.RemoveAt(0);
        }

        string[] Labels(int i) => [.. headers.Select(row => row[i])];
        CaptureColumn Column(int i) =>
            new(
                columns[i],
                NameOf(
                    Labels(i),
                    hasBlocks || (isBeside && start == 0)
                        ? Setting(rows, "Source", columns[i] / BlockWidth * BlockWidth)
                        : null
                ),
                ScaleOf(Labels(i))
            );

        int counters = width > 1 && Labels(0).Any(Counter().IsMatch) ? 1 : 0;
        int? time =
            width <= counters + 1 ? null
            : isBeside
            || Labels(counters).Any(NamesTime)
            || (Labels(counters).LastOrDefault() is null or "" or "x" or "X" && RisesEvenly(samples, counters))
                ? counters
            : headers
                .LastOrDefault()
                ?.Take(width)
                .ToList()
                .FindIndex(label => NamesTime(label) && char.IsLetter(label.ElementAtOrDefault(1)))
                is > 0
                    and var later
                ? later // T alone may be a temperature
            : null;
        var layout = new CaptureLayout(
            start,
            time is { } index ? Column(index) : null,
            [.. Enumerable.Range(counters, width - counters).Where(i => i != time).Select(Column)],
            StatedInterval(rows[..start]),
            isBeside || rows[..start].SelectMany(row => row).Any(Volts().IsMatch)
        );
        return isMeasured || layout.Channels.Length < width || layout.Interval is not null || layout.IsInVolts
            ? layout
            : null;
    }

    public static bool NamesTime(string label) => TimeLabel().IsMatch(label);

    /// <summary>Null for anything but a number. A reading beyond the instrument's range is infinite.</summary>
    public static double? Number(string cell) =>
        CsvRows.TryParse(cell, decimalComma: true, out double value)
            ? double.IsNaN(value)
                ? null
                : Math.Abs(value) >= 9e37
                    ? value * double.PositiveInfinity
                    : value
            : cell.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
                ? cell[0] == '-'
                    ? double.NegativeInfinity
                    : double.PositiveInfinity
                : null;

    private static List<string[]> FirstRows(string path)
    {
        using var reader = new CsvRows(path);
        List<string[]> rows = [];
        for (
            int cells = 0;
            rows.Count < SniffedRows && cells < SniffedCells && reader.MoveNext();
            cells += reader.Current.Count
        )
        {
            rows.Add([.. reader.Current]);
        }

        return rows;
    }

    /// <summary>
    /// A first sample whose first cell is damaged must be reported, and not passed over as a setting.
    /// </summary>
    private static int FirstSample(List<string[]> table)
    {
        int start = table.FindIndex(row =>
            row.Length > 0 && (CsvRows.StartsAsNumber(row[0]) || Number(row[0]) is not null)
        );
        bool IsDamagedSample(int i) =>
            table[i] is [var first, .. var rest]
            && table[i].Length == table[start].Length
            && rest.All(cell => Number(cell) is not null)
            && (
                first.Length == 0
                || CoefficientNumber.IsFailed(first)
                || (
                    rest.Length > 0
                    && i > 0
                    && table[i - 1] is [var name, _, ..]
                    && NamesTime(name)
                    && CsvRows.IsText(table[i - 1])
                )
            );
        while (start > 0 && IsDamagedSample(start - 1))
        {
            start--;
        }

        return start;
    }

    /// <summary>
    /// What is no number at all, or may be a code with its thousands marked, is left for the reader of codes to report.
    /// </summary>
    private static bool AreWhole(string[] row) =>
        row.All(cell => Number(cell) is not { } value || double.IsInteger(value) || Thousands().IsMatch(cell));

    /// <summary>
    /// Times without a name are told from a channel by their even steps, and from a ramp of codes by their fractions.
    /// </summary>
    private static bool RisesEvenly(List<string[]> samples, int column)
    {
        double[] times = [.. samples.Select(row => Number(row.ElementAtOrDefault(column) ?? "")).OfType<double>()];
        double step = times.Length < 3 ? 0 : (times[^1] - times[0]) / (times.Length - 1);
        return step > 0
            && !times.All(double.IsInteger)
            && times.Index().All(time => Math.Abs(time.Item - times[0] - (time.Index * step)) < step / 4);
    }

    /// <summary>Of a row of names and a row of units, the name. Keysight's is a bare number.</summary>
    private static string NameOf(string[] labels, string? source) =>
        (source ?? labels.LastOrDefault(label => !UnitAlone().IsMatch(label)) ?? labels.LastOrDefault("")) is var name
        && name is [>= '1' and <= '9']
            ? $"CH{name}"
            : name;

    private static double ScaleOf(string[] labels) =>
        labels.Select(label => Prefix().Match(label).Groups[1].Value).LastOrDefault(prefix => prefix.Length > 0) switch
        {
            null => 1,
            "m" => 1e-3,
            "n" => 1e-9,
            _ => 1e-6,
        };

    /// <summary>The cell to the right of a label.</summary>
    private static string? Setting(List<string[]> rows, string label, int column = 0) =>
        rows.Find(row => row.Length > column + 1 && row[column].Equals(label, StringComparison.OrdinalIgnoreCase))?[
            column + 1
        ];

    /// <summary>Rigol has it under a heading, and others beside a label.</summary>
    private static double? StatedInterval(List<string[]> preamble)
    {
        string? below = preamble
            .Zip(preamble.Skip(1), (names, values) =>
                values.ElementAtOrDefault(
                    Array.FindIndex(names, name => name.Equals("Increment", StringComparison.OrdinalIgnoreCase))
                )
            )
            .FirstOrDefault(value => value is not null);
        double? interval = Number(below ?? Setting(preamble, "Sample Interval") ?? "")
            ?? 1 / Number(Setting(preamble, "Sample Rate") ?? "");
        return interval is > 1e-18 and < 1e12 ? interval : null;
    }

    [GeneratedRegex(
        @"^(time(stamp)?|t|zeit|temps|tiempo|seconds?|secs?|s|x-axis)($|[ _(\[/])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TimeLabel();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^(sequence|index|nr|n)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Counter();

    [GeneratedRegex(@"(?<!\p{L})([mu\u00b5\u03bc]?V|(?i:volts?|voltage))(?!\p{L})")]
    private static partial Regex Volts();

    [GeneratedRegex(@"^[(\[]?([mu\u00b5\u03bc]?V|(?i:volts?|value)|)[)\]]?$")]
    private static partial Regex UnitAlone();

    [GeneratedRegex(@"(?<!\p{L})([mnu\u00b5\u03bc])[sV](?!\p{L})")]
    private static partial Regex Prefix();
}
