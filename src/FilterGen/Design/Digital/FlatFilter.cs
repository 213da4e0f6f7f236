using FilterGen.Design.Responses;

namespace FilterGen.Design.Digital;

/// <summary>
/// A digital filter as other tools take it: a delay line, one list of taps, combs and sections, all in series. Each of
/// them may be empty.
/// </summary>
internal sealed record FlatFilter(
    int Delay,
    ImmutableArray<double> Taps,
    ImmutableArray<Comb> Combs,
    ImmutableArray<Section> Sections
)
{
    public static FlatFilter Of(DigitalFilter filter)
    {
        Fir[] firs = [.. filter.Parts.OfType<Fir>()];
        Boxcar[] boxcars = [.. filter.Parts.OfType<Boxcar>()];
        return new(
            filter.Delay,
            firs.Length + boxcars.Length == 0 ? [] : Convolve(firs, boxcars).Taps,
            [.. filter.Parts.OfType<Comb>()],
            [.. filter.Parts.OfType<Cascade>().SelectMany(cascade => cascade.Sections)]
        );
    }

    /// <summary>One FIR filter for several in series. Where all of them have linear phase, it has too.</summary>
    public static Fir Convolve(IReadOnlyList<Fir> firs, IReadOnlyList<Boxcar> boxcars)
    {
        if (firs is [Fir only] && boxcars.Count == 0)
        {
            return only;
        }

        DigitalFilter series = Series.Of([.. firs, .. boxcars]);
        double[] taps = [.. series.TimeResponse(Excitation.Impulse, series.Order + 1).Select(point => point.Value)];

        // Rounding leaves the two halves a little apart, and then they could not share their multiplies.
        int symmetry = firs.Aggregate(1, (product, fir) => product * fir.Symmetry);
        IEnumerable<double> symmetrised =
            symmetry == 0 ? taps : taps.Select((tap, k) => (tap + (symmetry * taps[^(k + 1)])) / 2);
        return new([.. symmetrised], series.SampleRate);
    }
}
