namespace FilterGen.Diagnostics;

/// <summary>A unit of measure, with the ways in which it may be written.</summary>
/// <param name="Noun">What the unit measures, with its article.</param>
/// <param name="Example">A well-formed quantity.</param>
/// <param name="TakesPrefix">Whether k, M and the like apply.</param>
/// <param name="Symbols">Its spellings, longest first, in any letter case.</param>
internal sealed record Unit(string Noun, string Example, bool TakesPrefix, params string[] Symbols)
{
    public static Unit Hertz { get; } = new("a frequency", "3.4 kHz", true, "hertz", "hz");

    public static Unit Decibel { get; } = new("a level in dB", "0.5 dB", false, "db");

    public static Unit Ohm { get; } =
        new("a resistance", "50 ohm", true, "ohms", "ohm", "\u03a9", "\u2126", "r")
        {
            Dimension = Dimension.Resistance,
        };

    public static Unit Henry { get; } =
        new("an inductance", "220 nH", true, "henry", "h") { Dimension = Dimension.Inductance };

    public static Unit Farad { get; } =
        new("a capacitance", "10 uF", true, "farad", "f") { Dimension = Dimension.Capacitance };

    public static Unit Siemens { get; } = new("a conductance", "1 uS", true, "siemens", "mho", "s");

    /// <summary>
    /// The metre. Its symbol is read before any prefix, so that 5 m is five metres and 5 mm a thousandth of that.
    /// </summary>
    public static Unit Metre { get; } =
        new("a length", "100 m", true, "metres", "meters", "metre", "meter", "m") { Dimension = Dimension.Length };

    public static Unit Volt { get; } = new("a voltage", "2.5 V", true, "volts", "volt", "v");

    public static Unit Percent { get; } = new("a percentage", "5%", false, "%");

    public static Unit Plain { get; } = new("a number", "0.5", false);

    public static Unit Lsb { get; } = new("a number of LSB", "0.6", false, "lsb");

    public Dimension Dimension { get; init; }

    /// <summary>Whether a length may follow, as in ohm/km. Without one, the value is for a metre.</summary>
    public bool IsPerLength { get; init; }

    /// <summary>Reads <c>3.4 kHz</c>, <c>3400</c>, <c>3.4k</c>, <c>3k4</c>, <c>3 400</c> or <c>3,4 kHz</c>.</summary>
    /// <exception cref="FormatException">The message says what is wrong and what to write.</exception>
    public double Parse(string text) => QuantityParser.Parse(text, this);
}
