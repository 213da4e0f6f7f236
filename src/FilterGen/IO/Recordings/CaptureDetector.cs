using System.Text.RegularExpressions;
using FilterGen.IO.Text;

namespace FilterGen.IO.Recordings;

/// <summary>Tells from the first rows of a CSV file whether it is a capture, and finds its layout.</summary>
internal static partial class CaptureDetector
{
    private const int MaxInspectedRows = 1000;
    private const int MaxInspectedCells = 100_000;

    // A capture has at most a row of names and a row of units.
    private const int MaxHeaderRows = 2;

    // Fewer times than this cannot show that their steps are even.
    private const int MinEvenTimes = 3;

    /// <summary>Returns null for a file of plain integer codes, and for one that shows nothing of a capture.</summary>
    /// <param name="path">The file.</param>
    /// <param name="isMeasured">
    /// Whether the user has said that it holds measured values, whatever it looks like.
    /// </param>
    public static CaptureLayout? Detect(string path, bool isMeasured)
    {
        List<string[]> rows = ReadFirstRows(path);
        SettingsPlacement placement = CaptureSettings.FindPlacement(rows);
        if (FindTable(rows, placement) is not { } table)
        {
            return null;
        }

        bool looksLikeCodes =
            placement == SettingsPlacement.Above
            && rows[..table.FirstSampleRow].TrueForAll(CsvRows.IsText)
            && table.Samples.TrueForAll(MayBeCodes);
        if (looksLikeCodes && !isMeasured)
        {
            return null;
        }

        CaptureLayout layout = DescribeLayout(rows, placement, table);
        bool hasTimeOrCounter = layout.Channels.Length < table.Width;
        bool looksLikeCapture = hasTimeOrCounter || layout.StatedInterval is not null || layout.IsInVolts;
        return isMeasured || looksLikeCapture ? layout : null;
    }

    private static List<string[]> ReadFirstRows(string path)
    {
        using var reader = new CsvRows(path);
        List<string[]> rows = [];
        int cellCount = 0;
        while (rows.Count < MaxInspectedRows && cellCount < MaxInspectedCells && reader.MoveNext())
        {
            rows.Add([.. reader.Current]);
            cellCount += reader.Current.Count;
        }

        return rows;
    }

    /// <summary>Finds the samples and their headers. Returns null if no row holds samples.</summary>
    private static Table? FindTable(List<string[]> fileRows, SettingsPlacement placement)
    {
        int fileWidth = fileRows.Select(row => row.Length).DefaultIfEmpty().Max();
        int[] fileColumns = [.. Enumerable.Range(0, fileWidth).Where(i => CaptureSettings.IsDataColumn(i, placement))];
        List<string[]> rows = fileRows.ConvertAll(row => SelectCells(row, fileColumns));
        int firstSampleRow = FindFirstSampleRow(rows);
        if (firstSampleRow < 0)
        {
            return null;
        }

        // Keysight starts with times that have no samples.
        List<string[]> samples = rows[firstSampleRow..];
        int width = samples.Find(row => row.Length > 1)?.Length ?? 1;
        return new Table(fileColumns, firstSampleRow, width, FindHeaders(rows[..firstSampleRow], width), samples);
    }

    private static string[] SelectCells(string[] row, int[] columns) =>
        [.. columns.TakeWhile(column => column < row.Length).Select(column => row[column])];

    /// <summary>The index of the first row of samples, or -1.</summary>
    private static int FindFirstSampleRow(List<string[]> rows)
    {
        int start = rows.FindIndex(row =>
            row is [var first, ..] && (CsvRows.StartsAsNumber(first) || CaptureNumber.IsNumber(first))
        );

        // A first sample whose first cell is damaged must be reported, and not passed over as a setting.
        while (start > 0 && IsDamagedSample(rows, start - 1))
        {
            start--;
        }

        return start;
    }

    /// <summary>Whether a row is like the row of samples below it in all but its first cell.</summary>
    private static bool IsDamagedSample(List<string[]> rows, int index)
    {
        string[] row = rows[index];
        if (row.Length != rows[index + 1].Length || !row.Skip(1).All(CaptureNumber.IsNumber))
        {
            return false;
        }

        bool followsHeader = index > 0 && IsHeaderThatStartsWithTime(rows[index - 1]);
        return row[0].Length == 0 || CoefficientNumber.IsFailed(row[0]) || (row.Length > 1 && followsHeader);
    }

    private static bool IsHeaderThatStartsWithTime(string[] row) =>
        row.Length > 1 && CaptureLabels.NamesTime(row[0]) && CsvRows.IsText(row);

    private static List<string[]> FindHeaders(List<string[]> preamble, int width)
    {
        List<string[]> headers = [.. preamble.TakeLast(MaxHeaderRows).Where(row => row.Length >= width)];
        if (headers is [[var corner, ..], _] && width > 1 && !StartsRowOfNames(corner))
        {
            // The upper row is the last setting, and not a row of names over one of units.
            headers.RemoveAt(0);
        }

        return headers;
    }

    private static bool StartsRowOfNames(string cell) =>
        CaptureLabels.NamesTime(cell) || cell.ToLowerInvariant() is "" or "x" or "source";

    /// <summary>
    /// What is no number at all, or may be a code with its thousands marked, is left for the reader of codes to report.
    /// </summary>
    private static bool MayBeCodes(string[] row) =>
        row.All(cell =>
            CaptureNumber.Parse(cell) is not { } value || double.IsInteger(value) || Thousands().IsMatch(cell)
        );

    private static CaptureLayout DescribeLayout(List<string[]> fileRows, SettingsPlacement placement, Table table)
    {
        List<string[]> preamble = fileRows[..table.FirstSampleRow];
        bool areSettingsBeside = placement != SettingsPlacement.Above;
        bool areNamesInSettings =
            placement == SettingsPlacement.BesideEachChannel || (areSettingsBeside && preamble.Count == 0);

        bool hasCounter = table.Width > 1 && table.LabelsOf(0).Any(CaptureLabels.NamesCounter);
        int firstColumn = hasCounter ? 1 : 0;
        int? timeColumn = FindTimeColumn(table, firstColumn, areSettingsBeside);
        IEnumerable<int> channelColumns = Enumerable
            .Range(firstColumn, table.Width - firstColumn)
            .Where(column => column != timeColumn);

        return new CaptureLayout(
            PreambleRows: preamble.Count,
            Time: timeColumn is { } time ? DescribeColumn(time) : null,
            Channels: [.. channelColumns.Select(DescribeColumn)],
            StatedInterval: CaptureSettings.FindInterval(preamble),
            IsInVolts: areSettingsBeside || preamble.SelectMany(row => row).Any(CaptureLabels.MentionsVolts)
        );

        CaptureColumn DescribeColumn(int column)
        {
            int fileColumn = table.FileColumns[column];
            string[] labels = table.LabelsOf(column);
            string? source = areNamesInSettings ? CaptureSettings.FindSource(fileRows, fileColumn) : null;
            return new CaptureColumn(fileColumn, CaptureLabels.NameOf(labels, source), CaptureLabels.ScaleOf(labels));
        }
    }

    /// <param name="table">The samples and their headers.</param>
    /// <param name="firstColumn">The first column after any that numbers the samples.</param>
    /// <param name="areSettingsBeside">Whether settings stand beside the samples, which then start with times.</param>
    private static int? FindTimeColumn(Table table, int firstColumn, bool areSettingsBeside)
    {
        // A single column must be the samples.
        if (table.Width <= firstColumn + 1)
        {
            return null;
        }

        string[] labels = table.LabelsOf(firstColumn);
        bool isUnnamed = labels.LastOrDefault() is null or "" or "x" or "X";
        if (
            areSettingsBeside
            || labels.Any(CaptureLabels.NamesTime)
            || (isUnnamed && LooksLikeTimes(table.Samples, firstColumn))
        )
        {
            return firstColumn;
        }

        // In a later column, T alone may be a temperature, so the name must be a word.
        string[] lastHeader = table.Headers is [.., var last] ? last[..table.Width] : [];
        int named = Array.FindIndex(lastHeader, label =>
            CaptureLabels.NamesTime(label) && label.Length > 1 && char.IsLetter(label[1])
        );
        return named > 0 ? named : null;
    }

    /// <summary>
    /// Times without a name are told from a channel by their even steps, and from a ramp of codes by their fractions.
    /// </summary>
    private static bool LooksLikeTimes(List<string[]> samples, int column)
    {
        double[] times =
        [
            .. samples
                .Where(row => row.Length > column)
                .Select(row => CaptureNumber.Parse(row[column]))
                .OfType<double>(),
        ];
        if (times.Length < MinEvenTimes || times.All(double.IsInteger))
        {
            return false;
        }

        double step = (times[^1] - times[0]) / (times.Length - 1);
        double tolerance = step / 4;
        return step > 0 && times.Index().All(time => Math.Abs(time.Item - times[0] - (time.Index * step)) < tolerance);
    }

    /// <summary>A number such as "1,250" or "12.500".</summary>
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Thousands();

    /// <summary>The first samples of a file and their headers, without any columns of settings.</summary>
    /// <param name="FileColumns">The place in the file of each column of the table.</param>
    /// <param name="FirstSampleRow">The row of the file at which the samples start.</param>
    /// <param name="Width">How many cells a row of samples has.</param>
    /// <param name="Headers">The rows of names and units, each of at least that width.</param>
    /// <param name="Samples">The rows of samples that were inspected.</param>
    private sealed record Table(
        int[] FileColumns,
        int FirstSampleRow,
        int Width,
        List<string[]> Headers,
        List<string[]> Samples
    )
    {
        public string[] LabelsOf(int column) => [.. Headers.Select(row => row[column])];
    }
}
