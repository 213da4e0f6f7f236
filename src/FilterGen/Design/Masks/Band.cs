namespace FilterGen.Design.Masks;

/// <summary>Which frequencies a filter passes.</summary>
internal enum Band
{
    Lowpass,
    Highpass,
    Bandpass,
    Bandstop,
}

/// <summary>The properties and names of each band.</summary>
internal static class BandExtensions
{
    public static int EdgeCount(this Band band) => band is Band.Bandpass or Band.Bandstop ? 2 : 1;

    /// <summary>Whether the band is the complement of a low-pass or band-pass.</summary>
    public static bool IsInverted(this Band band) => band is Band.Highpass or Band.Bandstop;

    /// <summary>The name in a specification.</summary>
    public static string Key(this Band band) => band.ToString().ToLowerInvariant();

    /// <summary>The name in a sentence.</summary>
    public static string Title(this Band band) =>
        band switch
        {
            Band.Lowpass => "low-pass",
            Band.Highpass => "high-pass",
            Band.Bandpass => "band-pass",
            Band.Bandstop => "band-stop",
        };
}
