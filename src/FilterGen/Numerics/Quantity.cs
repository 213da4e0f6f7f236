using System.Globalization;

namespace FilterGen.Numerics;

/// <summary>Numbers as people read them, in ASCII and the invariant culture.</summary>
internal static class Quantity
{
    // The prefixes stand for the powers of 1000 from the lowest to the highest.
    private const int LowestPrefix = -5;
    private const int HighestPrefix = 4;

    // A double holds e to this power, or to its negative, with room to spare.
    private const double MaxPlainLog = 600;

    private static readonly string[] Prefixes = ["f", "p", "n", "u", "m", "", "k", "M", "G", "T"];

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>The shortest text of a value that has been rounded to so many significant digits.</summary>
    public static string Rounded(double value, int digits = 4)
    {
        string text = value.ToString(Invariant($"G{digits}"), CultureInfo.InvariantCulture);
        double rounded = double.Parse(text, CultureInfo.InvariantCulture);

        // Adding zero turns -0 into 0.
        return Exact(rounded + 0.0).Replace('E', 'e');
    }

    /// <summary>e^log, even beyond the range of a double.</summary>
    public static string FromLog(double log, int digits)
    {
        if (Math.Abs(log) < MaxPlainLog || double.IsInfinity(log))
        {
            return Rounded(Math.Exp(log), digits);
        }

        double exponent = Math.Floor(log / Math.Log(10));
        double mantissa = Math.Exp(log - (exponent * Math.Log(10)));
        return Invariant($"{Rounded(mantissa, digits)}e{exponent:+0;-0}");
    }

    /// <summary>A value with an SI prefix, such as 3.4 kHz.</summary>
    public static string WithUnit(double value, string unit, int digits = 6)
    {
        // A value that rounding has left just under a power of 1000 takes that power's prefix.
        const double Slack = 1e-9;
        int power = value == 0 ? 0 : (int)Math.Floor((Math.Log10(Math.Abs(value)) / 3) + Slack);
        power = Math.Clamp(power, LowestPrefix, HighestPrefix);
        return $"{Rounded(value / Math.Pow(1000, power), digits)} {Prefixes[power - LowestPrefix]}{unit}";
    }

    public static string Hertz(double value) => value < 1 ? $"{Rounded(value, 6)} Hz" : WithUnit(value, "Hz");

    public static string Decibels(double value) => $"{Rounded(value)} dB";

    public static string Ohms(double value) => $"{Rounded(value, 6)} ohm";

    public static string Count(long count, string noun) => Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
