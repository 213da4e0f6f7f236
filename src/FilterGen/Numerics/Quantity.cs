using System.Globalization;

namespace FilterGen.Numerics;

/// <summary>Numbers as people read them, in ASCII and the invariant culture.</summary>
internal static class Quantity
{
    private const string Prefixes = "fpnum kMGT";

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Rounded(double value, int digits = 4) =>
        Exact(
                double.Parse(
                    value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                ) + 0.0
            )
            .Replace('E', 'e');

    /// <summary>e^log, even beyond the range of a double.</summary>
    public static string FromLog(double log, int digits)
    {
        double tens = Math.Abs(log) < 600 || double.IsInfinity(log) ? 0 : Math.Floor(log / Math.Log(10));
        return Rounded(Math.Exp(log - (tens * Math.Log(10))), digits) + (tens == 0 ? "" : Invariant($"e{tens:+0;-0}"));
    }

    /// <summary>A value with an SI prefix, such as 3.4 kHz.</summary>
    public static string WithUnit(double value, string unit, int digits = 6)
    {
        int thousands = value == 0 ? 0 : Math.Clamp((int)Math.Floor((Math.Log10(Math.Abs(value)) / 3) + 1e-9), -5, 4);
        return $"{Rounded(value / Math.Pow(1000, thousands), digits)} "
            + $"{Prefixes[thousands + 5].ToString().Trim()}{unit}";
    }

    public static string Hertz(double value) => value < 1 ? $"{Rounded(value, 6)} Hz" : WithUnit(value, "Hz");

    public static string Decibels(double value) => $"{Rounded(value)} dB";

    public static string Ohms(double value) => $"{Rounded(value, 6)} ohm";

    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
