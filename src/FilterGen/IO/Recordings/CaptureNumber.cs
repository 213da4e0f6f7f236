using FilterGen.IO.Text;

namespace FilterGen.IO.Recordings;

/// <summary>Reads a number as an oscilloscope or a logger writes it.</summary>
internal static class CaptureNumber
{
    // Instruments that follow SCPI write 9.9e37 for a reading beyond their range.
    private const double MinOverload = 9e37;

    public static bool IsNumber(string cell) => Parse(cell) is not null;

    /// <summary>Returns null for anything but a number. A reading beyond the instrument's range is infinite.</summary>
    public static double? Parse(string cell)
    {
        if (CsvRows.TryParse(cell, decimalComma: true, out double value))
        {
            return value switch
            {
                double.NaN => null,
                >= MinOverload => double.PositiveInfinity,
                <= -MinOverload => double.NegativeInfinity,
                _ => value,
            };
        }

        if (cell.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        }

        return null;
    }
}
