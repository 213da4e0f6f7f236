using FilterGen.Design.Fractional;
using FilterGen.Design.Masks;
using FilterGen.Design.Responses;

namespace FilterGen.Circuits.TwoPorts;

/// <summary>What the circuit for a line or a fractional section must follow, and how closely.</summary>
/// <param name="Port">The line or the section.</param>
/// <param name="Exact">Its response.</param>
/// <param name="Reference">That response over the band to follow, for measuring against.</param>
/// <param name="ToleranceDb">The error that is allowed there.</param>
internal sealed record TwoPortGoal(TwoPort Port, AnalogResponse Exact, ReferenceResponse Reference, double ToleranceDb)
{
    // The rest of the tolerance is for what lies between the frequencies that are looked at.
    private const double AimShare = 0.95;

    // On a logarithmic axis, a band from DC starts at this share of its top.
    private const double LowestShare = 1e-4;

    public FrequencyRange Band => Reference.Band;

    public double AimDb => AimShare * ToleranceDb;

    /// <summary>The band on a logarithmic axis, which cannot reach 0.</summary>
    public FrequencyRange Decades => Band.Low > 0 ? Band : Band with { Low = LowestShare * Band.High };

    public static TwoPortGoal Of(IrrationalFilter filter, AnalogResponse exact, CircuitOptions options)
    {
        var port = (TwoPort)filter.Model;
        ReferenceResponse reference = ReferenceResponse.Sample(exact, filter.Options.Band ?? port.DefaultBand);
        double toleranceDb = options.ToleranceDb ?? filter.Options.ToleranceDb ?? IrrationalFilter.DefaultToleranceDb;
        return new TwoPortGoal(port, exact, reference, toleranceDb);
    }

    public CannotMeetException Refusal(string what) =>
        new(
            "fit",
            $"{what} keeps within {Deviation.Allowed(ToleranceDb)} {ReferenceResponse.Describe(Band)}",
            "Give fit a narrower band, or raise the tolerance."
        );
}
