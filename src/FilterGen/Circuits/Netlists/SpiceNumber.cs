using System.Globalization;

namespace FilterGen.Circuits.Netlists;

/// <summary>Numbers as a SPICE file prints them. Circuits are simulated with these values.</summary>
internal static class SpiceNumber
{
    // Twelve digits keep even narrow bands exact, up to a pole Q of about a million.
    public const int DefaultDigits = 12;
    public const int MaxDigits = 15;

    /// <summary>Uses exponent notation, because SPICE reads 1M as milli.</summary>
    public static string Print(double value, int digits = DefaultDigits) =>
        value.ToString($"0.{new string('#', digits - 1)}e+00", CultureInfo.InvariantCulture);

    /// <summary>The value that SPICE reads back from <see cref="Print"/>.</summary>
    public static double AsPrinted(double value, int digits = DefaultDigits) =>
        double.Parse(Print(value, digits), CultureInfo.InvariantCulture);
}
