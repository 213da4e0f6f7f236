using FilterGen.Design.Digital;

namespace FilterGen.Reports.Designs;

/// <summary>What the numbers of a <see cref="FlatFilter"/> mean, in every output that shows them.</summary>
internal static class Conventions
{
    /// <summary>The difference equation. With several kinds of coefficients, each one's follows its key.</summary>
    public static string Of(DigitalFilter filter)
    {
        (string Key, string? Equation)[] kinds =
        [
            ("taps", OfTaps(filter)),
            ("combs", OfCombs(filter) is { } comb ? $"{comb}, with N the period and b and a in powers of z^-N" : null),
            ("sos", OfSections(filter)),
        ];
        (string Key, string? Equation)[] present = [.. kinds.Where(kind => kind.Equation is not null)];
        return present is [(_, { } only)]
            ? only
            : "all in series. " + string.Join("; ", present.Select(kind => $"{kind.Key}: {kind.Equation}"));
    }

    /// <summary>The difference equation of the taps; null if there are none.</summary>
    public static string? OfTaps(DigitalFilter filter) =>
        filter.Parts.FirstOrDefault(part => part is Fir or Boxcar)?.Convention;

    /// <summary>The difference equation of each comb; null if there are none.</summary>
    public static string? OfCombs(DigitalFilter filter) => filter.Parts.OfType<Comb>().FirstOrDefault()?.Convention;

    /// <summary>The difference equation of each section; null if there are none.</summary>
    public static string? OfSections(DigitalFilter filter) =>
        filter.Parts.OfType<Cascade>().FirstOrDefault()?.Convention;
}
