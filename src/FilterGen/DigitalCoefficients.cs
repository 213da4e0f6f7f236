using System.Numerics;
using FilterGen.Design.Digital;
using FilterGen.Design.Rates;
using FilterGen.Design.Responses;

namespace FilterGen;

/// <summary>
/// A digital filter as a delay line, taps, combs and sections, which are all in series and have the gain in them. Only
/// a chain has more than one of the last three. With h for that filter, L for <see cref="Interpolation"/> and M for
/// <see cref="Decimation"/>, the output is SciPy's upfirdn(L h, x, L, M).
/// </summary>
public sealed class DigitalCoefficients
{
    private readonly ImmutableArray<RatedFilter> _steps;

    private DigitalCoefficients(RatedFilter whole, ImmutableArray<RatedFilter> steps)
    {
        DigitalFilter filter = whole.Filter;

        // Sections at several rates have no common form but their impulse response.
        FlatFilter flat = filter is Equivalent equivalent
            ? new(Delay: 0, equivalent.ImpulseResponse, Combs: [], Sections: [])
            : FlatFilter.Of(filter);
        ImmutableArray<Section> sections = flat.Sections;
        _steps = steps;
        (Interpolation, Decimation) = whole.Rate;
        SampleRateHz = filter.SampleRate;
        Order = filter.Order;
        DelaySamples = filter.Delay;
        Sections = [.. sections.Select(section => new SecondOrderSection(section))];
        Taps = flat.Taps;
        Combs = [.. flat.Combs.Select(comb => new CombSection(comb))];
        Poles = [.. Roots.WithConjugates(sections.SelectMany(section => section.Poles))];
    }

    /// <summary>The rate that the coefficients are for: <see cref="Interpolation"/> times the input's.</summary>
    public double SampleRateHz { get; }

    /// <summary>The factor by which zeros raise the rate ahead of the filter; 1 for none.</summary>
    public int Interpolation { get; }

    /// <summary>Of so many samples of the filter, the first is an output; 1 where all are.</summary>
    public int Decimation { get; }

    /// <summary>
    /// The filters that a change of rate is made of, in series, each with its own factors. A filter at one rate is its
    /// own only step.
    /// </summary>
    public IReadOnlyList<DigitalCoefficients> Steps =>
        field ??= _steps.IsEmpty ? [this] : [.. _steps.Select(step => new DigitalCoefficients(step, steps: []))];

    /// <summary>
    /// Of the transfer function, without <see cref="DelaySamples"/>. A band filter's is twice its specification's
    /// <c>order</c>.
    /// </summary>
    public int Order { get; }

    /// <summary>In the order that a sample passes them; empty for an FIR filter or a comb.</summary>
    public IReadOnlyList<SecondOrderSection> Sections { get; }

    /// <summary>
    /// h[0] first; empty for a recursive filter. A chain's FIR stages make one list. Several <see cref="Steps"/> make
    /// one list too; if one is recursive, it is cut where the response has fallen to about 1e-7.
    /// </summary>
    public IReadOnlyList<double> Taps { get; }

    /// <summary>One for each comb filter; empty for any other.</summary>
    public IReadOnlyList<CombSection> Combs { get; }

    /// <summary>
    /// Those of the sections, in the z plane, with both of each conjugate pair and none at the origin.
    /// </summary>
    public IReadOnlyList<Complex> Poles { get; }

    /// <summary>A plain delay ahead of the sections, which only the fit of a line has.</summary>
    public int DelaySamples { get; }

    /// <summary>A whole filter, which knows its own changes of rate.</summary>
    internal static DigitalCoefficients Of(DigitalFilter filter) => Of(filter, RateChange.None);

    /// <summary>A stage with its factors. A resampler has its own.</summary>
    internal static DigitalCoefficients Of(DigitalFilter filter, RateChange rate) =>
        filter switch
        {
            Equivalent { Stages: [{ Rate.CommonFactor: 1 } only] } => new(only, steps: []),
            Equivalent whole => new(new(whole.Rate, whole), whole.Stages),
            _ => new(new(rate, filter), steps: []),
        };
}
