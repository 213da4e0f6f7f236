using FilterGen.Design.Masks;
using FilterGen.Diagnostics;
using FilterGen.IO.Toml;
using FilterGen.Keys;
using FilterGen.Numerics;

namespace FilterGen.Specs;

/// <summary>
/// The keys of [filter] that place its bands, each read and checked against the others. One that is absent or wrong is
/// null.
/// </summary>
internal sealed class BandKeys
{
    private readonly TableReader _table;
    private readonly double? _sampleRate;

    public BandKeys(TableReader table, double? sampleRate)
    {
        (_table, _sampleRate) = (table, sampleRate);
        Band = table.Has("band") ? table.Choice<Band>("band") : Design.Masks.Band.Lowpass;
        (Ripple, Attenuation) = (
            table.Measure("ripple", Unit.Decibel, 1e-9, 100),
            table.Measure("attenuation", Unit.Decibel, 1e-3, 1000)
        );
        (Passband, Stopband, Cutoff) = (Edges("passband"), Edges("stopband"), Edges("cutoff"));
        if (Attenuation <= Ripple)
        {
            table.Reject(
                "attenuation",
                $"the attenuation, {Quantity.Decibels(Attenuation.Value)}, must exceed the ripple, "
                    + $"{Quantity.Decibels(Ripple.Value)}. Raise attenuation or lower ripple."
            );
        }

        if (Band is { } band && Passband is { } pass && Stopband is { } stop)
        {
            CheckTransitions(band, pass, stop);
        }
    }

    public static ImmutableArray<string> OfSizing { get; } =
    ["passband", "stopband", "cutoff", "ripple", "attenuation"];

    public Band? Band { get; }

    public double? Ripple { get; }

    public double? Attenuation { get; }

    public ImmutableArray<double>? Passband { get; }

    public ImmutableArray<double>? Stopband { get; }

    public ImmutableArray<double>? Cutoff { get; }

    public Mask? Mask =>
        this
            is {
                Band: { } band,
                Passband: { } pass,
                Stopband: { } stop,
                Ripple: { } ripple,
                Attenuation: { } attenuation
            }
            ? new(band, pass, stop, ripple, attenuation)
            : null;

    public static string StopbandPlace(Band band) =>
        band switch
        {
            Design.Masks.Band.Lowpass => "above",
            Design.Masks.Band.Highpass => "below",
            Design.Masks.Band.Bandpass => "outside",
            _ => "inside",
        };

    /// <summary>
    /// What is wrong with a frequency that a filter of this sample rate cannot have; null if nothing is.
    /// </summary>
    public static string? BeyondNyquist(string noun, double hertz, double? sampleRate) =>
        hertz >= sampleRate / 2
            ? $"the {noun} at {Quantity.Hertz(hertz)} must lie under half the sample rate, "
                + $"{Quantity.Hertz(sampleRate!.Value / 2)}. Lower it, or raise sample_rate."
            : null;

    /// <summary>Finds the way of sizing nearest to the keys given, and names what it lacks or does not use.</summary>
    /// <param name="sizeKey">The key for the order or the length.</param>
    /// <param name="ways">Every set of keys that sizes the filter.</param>
    /// <param name="remedy">Those sets in words.</param>
    public void RequireOneOf(string sizeKey, IEnumerable<string[]> ways, string remedy)
    {
        string[] given = [.. OfSizing.Prepend(sizeKey).Where(_table.Has)];
        string[] nearest = ways.MinBy(way => (2 * way.Except(given).Count()) + (3 * given.Except(way).Count()))!;
        foreach (string key in nearest.Except(given))
        {
            _table.Reject(key, $"this key is missing. {remedy}");
        }

        foreach (string key in given.Except(nearest))
        {
            _table.Reject(
                key,
                $"this key has no effect beside {UserText.List([.. given.Intersect(nearest)], "and")}; "
                    + $"remove it. {remedy}"
            );
        }
    }

    private ImmutableArray<double>? Edges(string key)
    {
        if (
            _table.Measures(key, Unit.Hertz, SharedKeys.LowestHz, SharedKeys.HighestHz) is not { } edges
            || Band is not { } known
        )
        {
            return null;
        }

        string? fault = edges switch
        {
            _ when edges.Length != known.EdgeCount() => known.EdgeCount() == 2
                ? $"a {known.Title()} filter has two edges. Write a pair, like [\"300 Hz\", \"3 kHz\"]."
                : $"a {known.Title()} filter has one edge. Write one frequency, or set band to bandpass or bandstop.",
            [var low, var high] when low * (1 + 1e-9) >= high =>
                "the first edge must lie under the second. Write the lower one first.",
            _ => BeyondNyquist("edge", edges[^1], _sampleRate),
        };
        if (fault is not null)
        {
            _table.Reject(key, fault);
        }

        return fault is null ? edges : null;
    }

    private void CheckTransitions(Band band, ImmutableArray<double> pass, ImmutableArray<double> stop)
    {
        (ImmutableArray<double> inner, ImmutableArray<double> outer) = band.IsInverted() ? (stop, pass) : (pass, stop);
        if (inner[^1] * (1 + 1e-8) >= outer[^1] || (inner.Length == 2 && outer[0] * (1 + 1e-8) >= inner[0]))
        {
            string passband = UserText.List([.. pass.Select(Quantity.Hertz)], "to");
            _table.Reject(
                "stopband",
                $"in a {band.Title()} filter the stopband lies {StopbandPlace(band)} the passband "
                    + $"({passband}), with a gap between them. Move the edges, or change band."
            );
        }
    }
}
