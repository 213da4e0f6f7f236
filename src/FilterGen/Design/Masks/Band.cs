namespace FilterGen.Design.Masks;

internal enum Band
{
    Lowpass,
    Highpass,
    Bandpass,
    Bandstop,
}

internal static class BandExtensions
{
    public static int EdgeCount(this Band band) => band is Band.Bandpass or Band.Bandstop ? 2 : 1;

    /// <summary>Whether the band is the complement of a low-pass or band-pass.</summary>
    public static bool IsInverted(this Band band) => band is Band.Highpass or Band.Bandstop;

    /// <summary>As a specification spells it.</summary>
    public static string Key(this Band band) => band.ToString().ToLowerInvariant();

    public static string Title(this Band band) =>
        band switch
        {
            Band.Lowpass => "low-pass",
            Band.Highpass => "high-pass",
            Band.Bandpass => "band-pass",
            _ => "band-stop",
        };
}
