using FilterGen.Design.Digital;
using FilterGen.Design.Requests;
using FilterGen.FixedPoint.Guarantees;
using FilterGen.FixedPoint.Taps;
using FilterGen.Numerics;

namespace FilterGen.Export.Rounding;

/// <summary>Fits an FIR filter's taps to a word of a given width.</summary>
internal sealed class TapRounding(ExportRequest request)
{
    private readonly TapQuantiser _quantiser = new(
        new DesignedFilter(request.Filter, request.Design),
        (DirectDesign)request.Design,
        new FixedPointLimits { ToleranceDb = request.ToleranceDb, Fidelity = FidelityLimit.None }
    );

    private readonly ImmutableArray<double> _ideal = ((Fir)request.Design.Coefficients).Taps;

    /// <inheritdoc cref="TapQuantiser.Exact"/>
    public RoundedTaps? Exact() => _quantiser.Exact();

    /// <summary>Whether the word holds the taps as whole numbers, at least.</summary>
    public bool Fits(SignedWord word) => _ideal.All(tap => word.Holds(tap));

    /// <summary>
    /// Rounds with the binary point just after the sign bit, or as near it as the largest tap allows.
    /// </summary>
    public RoundedTaps AfterSign(SignedWord word) => Fitted(word, word.Bits - 1);

    /// <summary>
    /// Rounds to as many fraction bits as the largest tap allows, which for small taps is more than the word has.
    /// </summary>
    public RoundedTaps Filling(SignedWord word) => Fitted(word, word.Bits - 1 - Math.ILogB(_ideal.Max(Math.Abs)));

    public IEnumerable<Finding> Findings(RoundedTaps taps)
    {
        // A user may well compare the taps with plainly rounded ones.
        int moved = taps
            .Codes.Where((code, k) => code != Math.Round(Math.ScaleB(_ideal[k], taps.FractionBits)))
            .Count();
        if (moved > 0)
        {
            yield return new(
                $"plain rounding misses the {Finding.LimitOf(request.Filter)}, so a search has moved "
                    + Invariant($"{Quantity.Count(moved, "tap")} by up to {TapSearch.MaxLsbs} LSB.")
            );
        }

        // The tolerance alone would not show that a deep stopband has been filled.
        if (request.Filter is { Mask: null, StatesLimits: false } && !taps.Linear.Taps.SequenceEqual(_ideal))
        {
            var error = new Fir(
                [.. taps.Linear.Taps.Zip(_ideal, (rounded, ideal) => rounded - ideal)],
                request.Design.SampleRate
            );
            double depthDb =
                request.Design.FindPeakDb()
                - ScalarSearch.Maximum(hertz => error.At(hertz).MagnitudeDb, request.Design.Grid);
            yield return new(
                $"the error of rounding the taps is {Quantity.Decibels(depthDb)} under the response's peak, "
                    + "which limits the depth of a stopband."
            );
        }
    }

    private RoundedTaps Fitted(SignedWord word, int fractionBits)
    {
        while (!_ideal.All(tap => word.Holds(tap, fractionBits)))
        {
            fractionBits--;
        }

        // The search for taps that keep the mask may push the largest out of the word.
        RoundedTaps taps = _quantiser.Nearest(fractionBits);
        return taps.Codes.All(code => word.Holds(code)) ? taps : Fitted(word, fractionBits - 1);
    }
}
