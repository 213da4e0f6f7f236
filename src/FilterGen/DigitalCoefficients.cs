using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Responses;

namespace FilterGen;

/// <summary>
/// A digital filter as a delay line, taps, combs and sections, which are all in series and have the gain in them. Only
/// a chain has more than one of the last three.
/// </summary>
public sealed class DigitalCoefficients
{
    internal DigitalCoefficients(DigitalFilter filter)
    {
        var flat = FlatFilter.Of(filter);
        ImmutableArray<Section> sections = flat.Sections;
        SampleRateHz = filter.SampleRate;
        Order = filter.Order;
        DelaySamples = filter.Delay;
        Sections = [.. sections.Select(section => new SecondOrderSection(section))];
        Taps = flat.Taps;
        Combs = [.. flat.Combs.Select(comb => new CombSection(comb))];
        Poles = [.. Roots.WithConjugates(sections.SelectMany(section => section.Poles))];
    }

    /// <summary>The rate that the coefficients are for.</summary>
    public double SampleRateHz { get; }

    /// <summary>
    /// Of the transfer function, without <see cref="DelaySamples"/>. A band filter's is twice its specification's
    /// <c>order</c>.
    /// </summary>
    public int Order { get; }

    /// <summary>In the order that a sample passes them; empty for an FIR filter or a comb.</summary>
    public IReadOnlyList<SecondOrderSection> Sections { get; }

    /// <summary>h[0] first; empty for a recursive filter. A chain's FIR stages make one list.</summary>
    public IReadOnlyList<double> Taps { get; }

    /// <summary>One for each comb filter; empty for any other.</summary>
    public IReadOnlyList<CombSection> Combs { get; }

    /// <summary>
    /// Those of the sections, in the z plane, with both of each conjugate pair and none at the origin.
    /// </summary>
    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>A plain delay ahead of the sections, which only the fit of a line has.</summary>
    public int DelaySamples { get; }
}
